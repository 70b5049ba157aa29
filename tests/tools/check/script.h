/* Math programs in a few words each, so that a table can hold many.
 *
 *   D=05 CD=FFFD SYS=80   writes a letter, a group (low byte first) or SPRSYS
 *   FC04=00               writes any address
 *   H  EFGH  SYS  FC12    reads into A
 *   wait                  polls until the math block is done
 *   idle                  lets 400 ticks pass
 *   go  sleep  draw       starts the sprite engine; sleeps until it is done; does both
 *   irq                   raises an interrupt, whose handler is what follows `handler`
 *   :2940                 any machine code
 *   @A=00  @H             marks the instruction that makes an access
 *
 * The display and refresh take the bus at times, so a script that races an operation must win by
 * 30 ticks or be repeated. */
#ifndef TESTS_TOOLS_CHECK_SCRIPT_H
#define TESTS_TOOLS_CHECK_SCRIPT_H

#include "harness/console.h"

struct script {
    struct test_console console;
    uint16_t mark;
};

struct script script_load(const char *text);
/* Runs until the script has ended. */
void script_run(const struct script *script);

#endif
