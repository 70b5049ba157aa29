libtools_la_SOURCES += %D%/json.c %D%/json.h %D%/lines.c %D%/lines.h %D%/message.c %D%/message.h \
	%D%/number.c %D%/number.h %D%/phrase.h %D%/text.c %D%/text.h
libtools_la_SOURCES += %D%/option.c %D%/option.h %D%/option_json.c %D%/option_json.h
libtools_la_SOURCES += %D%/base64.c %D%/base64.h
