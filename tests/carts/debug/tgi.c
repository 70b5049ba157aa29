#include <6502.h>
#include <lynx.h>
#include <tgi.h>

void main(void)
{
    tgi_install(tgi_static_stddrv);
    tgi_init();
    CLI();
    for (;;)
        tgi_bar(0, 0, 1, 1);
}
