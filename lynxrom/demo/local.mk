INSTALLED_CARTS += %D%/demo
EXTRA_DIST += %D%/common.inc %D%/demo.s %D%/geometry.inc \
	%D%/pictures.inc %D%/scene.inc
