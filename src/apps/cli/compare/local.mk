mathland_SOURCES += %D%/compare.c %D%/json.c %D%/json.h
