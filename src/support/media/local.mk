libtools_la_SOURCES += %D%/picture.c %D%/picture.h %D%/rotation.c %D%/rotation.h %D%/wav.c \
	%D%/wav.h
