/* Shows two passes and, with FAILING, a failure between them, in the manner of lynx-tests. */
#include <tgi.h>

void main(void)
{
    tgi_install(tgi_static_stddrv);
    tgi_init();
    tgi_clear();
    tgi_setcolor(COLOR_LIGHTGREEN);
    tgi_outtextxy(100, 9, "PASS");
    tgi_outtextxy(100, 27, "PASS");
#ifdef FAILING
    tgi_setcolor(COLOR_RED);
    tgi_outtextxy(100, 18, "FAIL");
#endif
    for (;;)
        continue;
}
