mathland_SOURCES += %D%/console.c %D%/console.h %D%/mcp.c %D%/tool.c %D%/tool.h
