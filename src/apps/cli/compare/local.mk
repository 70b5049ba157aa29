mathland_SOURCES += %D%/captures.c %D%/captures.h %D%/compare.c %D%/json.c %D%/json.h
