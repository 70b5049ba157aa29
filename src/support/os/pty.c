#include "support/os/pty.h"

#include "core/base/error.h"

#ifdef _WIN32

struct pty *pty_open(ml_lynx *lynx, ml_error *error)
{
    (void)lynx;
    error_set(error, "a pseudo-terminal is not available on Windows");
    return NULL;
}

void pty_close(struct pty *pty)
{
    (void)pty;
}

const char *pty_path(const struct pty *pty)
{
    (void)pty;
    return "";
}

void pty_exchange(struct pty *pty)
{
    (void)pty;
}

#else

#include "support/os/clock.h"
#include "support/os/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

enum {
    TICKS_PER_MILLISECOND = ML_TICKS_PER_SECOND / 1000,
    MAX_LAG_MILLISECONDS = 100, /* a console further behind than this does not hurry to catch up */
    DRAIN_MILLISECONDS = 500,
    DRAIN_STEP_MILLISECONDS = 10,
};

struct queue {
    uint8_t bytes[1 << 16];
    size_t count;
};

struct pty {
    ml_lynx *lynx;
    int master;
    int slave; /* held open, so that the other side may come and go */
    char path[64];
    struct queue to_console, to_terminal;
    int64_t clock_offset; /* the wall clock less the console's, in milliseconds */
    bool was_set_up;      /* by the other side, as seen at the last exchange */
};

static int64_t clock_offset(const struct pty *pty)
{
    return (int64_t)(clock_seconds() * 1000) -
           (int64_t)(ml_lynx_ticks(pty->lynx) / TICKS_PER_MILLISECOND);
}

static void drop(struct queue *queue, size_t count)
{
    queue->count -= count;
    memmove(queue->bytes, queue->bytes + count, queue->count);
}

/* As on a wire, what nobody listens to is lost in the end. */
static void hear(void *context, uint8_t byte)
{
    struct queue *queue = &((struct pty *)context)->to_terminal;
    if (queue->count < sizeof queue->bytes)
        queue->bytes[queue->count++] = byte;
}

/* A pseudo-terminal drops a request for parity, and the C library calls a request that changes
 * nothing an error. So a program that asks for what the one before it left would fail. These two
 * flags mean nothing here, and every serial program wants them the other way: it has a change. */
static bool leave_something_to_change(struct termios *settings)
{
    bool needed = !(settings->c_iflag & IGNBRK) || settings->c_cflag & CLOCAL;
    settings->c_iflag |= IGNBRK;
    settings->c_cflag &= ~(tcflag_t)CLOCAL;
    return needed;
}

/* Not while the other side may still be setting up: it has finished once it sends or pauses. */
static void prepare_for_next_program(struct pty *pty, bool has_sent)
{
    struct termios settings;
    bool is_set_up = tcgetattr(pty->slave, &settings) == 0 && leave_something_to_change(&settings);
    if (is_set_up && (has_sent || pty->was_set_up))
        is_set_up = tcsetattr(pty->slave, TCSANOW, &settings) != 0;
    pty->was_set_up = is_set_up;
}

static bool open_both_ends(struct pty *pty)
{
    pty->master = posix_openpt(O_RDWR | O_NOCTTY);
    if (pty->master < 0 || grantpt(pty->master) != 0 || unlockpt(pty->master) != 0 ||
        fcntl(pty->master, F_SETFL, O_NONBLOCK) != 0)
        return false;
    const char *path = ptsname(pty->master);
    if (!path)
        return false;
    snprintf(pty->path, sizeof pty->path, "%s", path);
    pty->slave = open(path, O_RDWR | O_NOCTTY);
    struct termios settings;
    if (pty->slave < 0 || tcgetattr(pty->slave, &settings) != 0)
        return false;
    cfmakeraw(&settings);
    leave_something_to_change(&settings);
    return tcsetattr(pty->slave, TCSANOW, &settings) == 0;
}

static void release(struct pty *pty)
{
    if (pty->slave >= 0)
        close(pty->slave);
    if (pty->master >= 0)
        close(pty->master);
    free(pty);
}

struct pty *pty_open(ml_lynx *lynx, ml_error *error)
{
    struct pty *pty = allocate(1, sizeof *pty);
    pty->lynx = lynx;
    pty->slave = -1;
    if (!open_both_ends(pty)) {
        error_set(error, "cannot make a pseudo-terminal: %s", strerror(errno));
        release(pty);
        return NULL;
    }
    pty->clock_offset = clock_offset(pty);
    ml_lynx_on_serial(lynx, hear, pty);
    return pty;
}

const char *pty_path(const struct pty *pty)
{
    return pty->path;
}

static void feed_terminal(struct pty *pty)
{
    ssize_t written = write(pty->master, pty->to_terminal.bytes, pty->to_terminal.count);
    if (written > 0)
        drop(&pty->to_terminal, (size_t)written);
}

static void feed_console(struct pty *pty)
{
    struct queue *queue = &pty->to_console;
    ssize_t got =
        read(pty->master, queue->bytes + queue->count, sizeof queue->bytes - queue->count);
    if (got > 0)
        queue->count += (size_t)got;
    prepare_for_next_program(pty, got > 0);
    size_t sent = ml_lynx_send_serial(pty->lynx, queue->bytes, queue->count);
    for (size_t i = 0; i < sent; i++)
        hear(pty, queue->bytes[i]);
    drop(queue, sent);
}

void pty_exchange(struct pty *pty)
{
    feed_console(pty);
    feed_terminal(pty);
    int64_t lag = clock_offset(pty) - pty->clock_offset;
    if (llabs(lag) > MAX_LAG_MILLISECONDS)
        pty->clock_offset += lag;
    else if (lag < 0)
        clock_sleep((double)-lag / 1000);
}

void pty_close(struct pty *pty)
{
    if (!pty)
        return;
    ml_lynx_on_serial(pty->lynx, NULL, NULL);
    /* Closing the master throws away what the other side has not read. */
    for (int waited = 0; waited < DRAIN_MILLISECONDS; waited += DRAIN_STEP_MILLISECONDS) {
        feed_terminal(pty);
        clock_sleep((double)DRAIN_STEP_MILLISECONDS / 1000);
        int unread = 0;
        if (ioctl(pty->slave, FIONREAD, &unread) != 0 || (!unread && !pty->to_terminal.count))
            break;
    }
    release(pty);
}

#endif
