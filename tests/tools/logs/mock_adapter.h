/* A USB serial adapter, as libserialport sees one on Linux. Its data go over a pseudo-terminal, and
 * its driver is played here, by standing in for the C library's functions. So it is all in
 * this header, where no other test links it by chance. */
#ifndef TESTS_TOOLS_LOGS_MOCK_ADAPTER_H
#define TESTS_TOOLS_LOGS_MOCK_ADAPTER_H

#include <stdbool.h>
#include <termios.h>

struct mock_adapter {
    /* The driver's ways. */
    unsigned odd_rate_becomes; /* a rate that termios has no name for; 0 to take it as it is */
    bool lacks_parity;

    struct termios settings;
    unsigned odd_rate; /* 0 while a named rate is set */
    int wire;          /* the console's end */
    char path[64];
};

#ifdef __linux__

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The kernel's struct termios2, whose header cannot be included beside the C library's. */
struct kernel_settings {
    tcflag_t input, output, control, local;
    cc_t discipline, characters[19];
    speed_t input_rate, output_rate;
};

#define GET_KERNEL_SETTINGS _IOR('T', 0x2A, struct kernel_settings)
#define SET_KERNEL_SETTINGS _IOW('T', 0x2B, struct kernel_settings)

enum { ODD_RATE = CBAUDEX }; /* the kernel's BOTHER */

static struct mock_adapter *plugged;
static dev_t device;
static int held_open;

/* Each takes the place of the function named, for libserialport too. */
int mock_lstat(const char *path, struct stat *status) __asm__("lstat");
int mock_old_lstat(int version, const char *path, struct stat *status) __asm__("__lxstat");
ssize_t mock_readlink(const char *path, char *target, size_t size) __asm__("readlink");
int mock_ioctl(int file, unsigned long request, ...) __asm__("ioctl");
int mock_tcgetattr(int file, struct termios *settings) __asm__("tcgetattr");
int mock_tcsetattr(int file, int when, const struct termios *settings) __asm__("tcsetattr");

static bool is_adapter(int file)
{
    struct stat status;
    return plugged && fstat(file, &status) == 0 && status.st_rdev == device;
}

static bool describes_adapter(const char *path)
{
    static const char folder[] = "/sys/class/tty/";
    return plugged && strncmp(path, folder, strlen(folder)) == 0 &&
           strcmp(path + strlen(folder), plugged->path + strlen("/dev/")) == 0;
}

static int refuse(int cause)
{
    errno = cause;
    return -1;
}

int mock_lstat(const char *path, struct stat *status)
{
    if (!describes_adapter(path))
        return fstatat(AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW);
    *status = (struct stat){.st_mode = S_IFLNK};
    return 0;
}

int mock_old_lstat(int version, const char *path, struct stat *status)
{
    (void)version;
    return mock_lstat(path, status);
}

ssize_t mock_readlink(const char *path, char *target, size_t size)
{
    return describes_adapter(path) ? snprintf(target, size, "../../devices/mock")
                                   : readlinkat(AT_FDCWD, path, target, size);
}

int mock_tcgetattr(int file, struct termios *settings)
{
    if (!is_adapter(file))
        return refuse(ENOTTY);
    *settings = plugged->settings;
    return 0;
}

int mock_tcsetattr(int file, int when, const struct termios *settings)
{
    (void)when;
    if (!is_adapter(file))
        return refuse(ENOTTY);
    plugged->settings = *settings;
    if (plugged->lacks_parity)
        plugged->settings.c_cflag &= ~(tcflag_t)PARENB;
    if ((settings->c_cflag & CBAUD) != ODD_RATE)
        plugged->odd_rate = 0;
    return 0;
}

static int drive(unsigned long request, void *argument)
{
    struct kernel_settings *kernel = argument;
    if (request == GET_KERNEL_SETTINGS) {
        *kernel = (struct kernel_settings){.control = plugged->settings.c_cflag,
                                           .input_rate = plugged->odd_rate,
                                           .output_rate = plugged->odd_rate};
    } else if (request == SET_KERNEL_SETTINGS) {
        plugged->settings.c_cflag = kernel->control;
        plugged->odd_rate =
            plugged->odd_rate_becomes ? plugged->odd_rate_becomes : kernel->output_rate;
    } else if (request == TIOCMGET) {
        *(int *)argument = TIOCM_RTS | TIOCM_DTR;
    } else if (request != TIOCMBIS && request != TIOCMBIC && request != TIOCEXCL) {
        return refuse(EINVAL);
    }
    return 0;
}

int mock_ioctl(int file, unsigned long request, ...)
{
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    return is_adapter(file) ? drive(request, argument)
                            : (int)syscall(SYS_ioctl, file, request, argument);
}

/* There is one at a time. It starts as a modem program would leave it: cooked, with RTS/CTS. */
static bool mock_adapter_plug(struct mock_adapter *adapter)
{
    adapter->wire = posix_openpt(O_RDWR | O_NOCTTY);
    if (adapter->wire < 0 || grantpt(adapter->wire) != 0 || unlockpt(adapter->wire) != 0)
        return false;
    snprintf(adapter->path, sizeof adapter->path, "%s", ptsname(adapter->wire));
    struct kernel_settings raw = {.control = CS8 | CREAD | B38400, .characters[VMIN] = 1};
    struct stat status;
    held_open = open(adapter->path, O_RDWR | O_NOCTTY);
    if (fstat(held_open, &status) != 0 || ioctl(held_open, SET_KERNEL_SETTINGS, &raw) != 0)
        return false;
    adapter->settings = (struct termios){.c_iflag = ICRNL | IXON | IXOFF | IGNPAR,
                                         .c_oflag = OPOST | ONLCR,
                                         .c_cflag = CS7 | CSTOPB | CRTSCTS | CREAD | B1200,
                                         .c_lflag = ICANON | ECHO};
    device = status.st_rdev;
    plugged = adapter;
    return true;
}

static void mock_adapter_unplug(void)
{
    close(plugged->wire);
    close(held_open);
    plugged = NULL;
}

#endif

#endif
