/* The manifest makes UTF-8 the code page, so every narrow call here takes Unicode names. */
#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/os/system.h"
#include "support/os/terminal.h"
#include "support/os/windows/win32.h"
#include <ctype.h>
#include <direct.h>
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { POLL_MILLISECONDS = 2, REPLACE_ATTEMPTS = 20, REPLACE_PAUSE_MILLISECONDS = 25 };

static int errno_for(DWORD cause)
{
    switch (cause) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
        return ENOENT;
    case ERROR_INVALID_NAME:
    case ERROR_BAD_PATHNAME:
        return EINVAL;
    case ERROR_FILENAME_EXCED_RANGE:
        return ENAMETOOLONG;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
        return ENOSPC;
    default:
        return EACCES;
    }
}

static HANDLE open_to_look(const char *path)
{
    return CreateFileA(path, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                       OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

static uint64_t joined(DWORD high, DWORD low)
{
    return (uint64_t)high << 32 | low;
}

/* Some network and virtual drives give every file the same index. Its name must then do. */
static uint64_t node_of(HANDLE file, uint64_t index)
{
    if (index != 0 && index != UINT64_MAX)
        return index;
    wchar_t *name = allocate(LONGEST_PATH, sizeof *name);
    DWORD length = GetFinalPathNameByHandleW(file, name, LONGEST_PATH, VOLUME_NAME_NT);
    if (length == 0)
        length =
            GetFinalPathNameByHandleW(file, name, LONGEST_PATH, VOLUME_NAME_NT | FILE_NAME_OPENED);
    CharUpperBuffW(name, length);
    const uint64_t prime = 1000000007;
    uint64_t node = 0;
    for (DWORD i = 0; i < length; i++)
        node = node * prime + name[i];
    free(name);
    return node;
}

static struct file_facts facts_of(HANDLE file)
{
    BY_HANDLE_FILE_INFORMATION about;
    if (GetFileType(file) != FILE_TYPE_DISK || !GetFileInformationByHandle(file, &about))
        return (struct file_facts){.kind = PATH_DEVICE};
    struct file_facts facts = {
        .kind = about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? PATH_FOLDER : PATH_FILE,
        .size = joined(about.nFileSizeHigh, about.nFileSizeLow),
        .volume = about.dwVolumeSerialNumber,
        .node = node_of(file, joined(about.nFileIndexHigh, about.nFileIndexLow)),
    };
    FILETIME written = about.ftLastWriteTime;
    /* Windows counts tenths of a microsecond from 1601. */
    facts.written = 100 * (joined(written.dwHighDateTime, written.dwLowDateTime) -
                           UINT64_C(116444736000000000));
    facts.stamp = stamp_of(&facts, facts.written);
    return facts;
}

struct file_facts file_look(const char *path)
{
    /* Opening a pipe to look at it would use up its one connection. */
    if (strncmp(path, "\\\\.\\", 4) == 0)
        return (struct file_facts){.kind = PATH_DEVICE};
    HANDLE file = open_to_look(path);
    if (file == INVALID_HANDLE_VALUE) {
        int cause = errno_for(GetLastError());
        return (struct file_facts){.kind = cause == ENOENT ? PATH_MISSING : PATH_UNREACHABLE,
                                   .cause = cause};
    }
    struct file_facts facts = facts_of(file);
    CloseHandle(file);
    return facts;
}

bool file_exists(const char *path)
{
    return GetFileAttributesA(path) != INVALID_FILE_ATTRIBUTES;
}

static bool can_be_read(int file)
{
    DWORD waiting, mode;
    HANDLE handle = handle_of(file);
    if (GetFileType(handle) == FILE_TYPE_PIPE)
        return !PeekNamedPipe(handle, NULL, 0, NULL, &waiting, NULL) || waiting > 0;
    return !GetConsoleMode(handle, &mode) || console_has_input(handle);
}

bool file_wait(int file, int milliseconds)
{
    ULONGLONG start = GetTickCount64();
    while (!can_be_read(file)) {
        bool late = milliseconds >= 0 && GetTickCount64() - start >= (ULONGLONG)milliseconds;
        if (late || interrupt_pending())
            return false;
        Sleep(POLL_MILLISECONDS);
    }
    return true;
}

bool path_is_absolute(const char *path)
{
    return path[0] == '/' || path[0] == '\\' || (isalpha((unsigned char)path[0]) && path[1] == ':');
}

char *path_absolute(const char *path)
{
    char *full = _fullpath(NULL, path, 0);
    return full ? full : allocate_text("%s", path);
}

/* Windows cannot lock a folder. Saves are brief, so one lock serves for all. */
static HANDLE save_mutex;

int folder_lock(const char *path)
{
    (void)path;
    if (!save_mutex)
        save_mutex = CreateMutexA(NULL, FALSE, "Local\\Mathland saves");
    return save_mutex && WaitForSingleObject(save_mutex, INFINITE) != WAIT_FAILED ? 0 : -1;
}

void folder_unlock(int lock)
{
    if (lock >= 0)
        ReleaseMutex(save_mutex);
}

int system_open_to_read(const char *path)
{
    return open(path, O_RDONLY | O_BINARY);
}

int system_open_to_append(const char *path)
{
    return open(path, O_WRONLY | O_BINARY);
}

/* A new file takes its folder's permissions. */
int system_create_like(const char *path, const char *model)
{
    (void)model;
    return open(path, O_WRONLY | O_CREAT | O_EXCL | O_BINARY, S_IREAD | S_IWRITE);
}

bool system_is_open_as(int file, const char *path)
{
    struct file_facts a = file_look(path), b = facts_of(handle_of(file));
    return a.kind == PATH_FILE && b.kind == PATH_FILE && a.volume == b.volume && a.node == b.node;
}

bool system_sync(int file)
{
    return _commit(file) == 0;
}

/* A virus scanner, or another reader, may hold the target open for a moment. */
bool system_replace(const char *path, const char *target)
{
    for (int attempt = 0; attempt < REPLACE_ATTEMPTS; attempt++) {
        if (MoveFileExA(path, target, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))
            return true;
        errno = errno_for(GetLastError());
        if (errno != EACCES)
            break;
        Sleep(REPLACE_PAUSE_MILLISECONDS);
    }
    return false;
}

bool system_make_folder(const char *path)
{
    return _mkdir(path) == 0;
}

bool system_same_name(const char *name, const char *other)
{
    wchar_t a[MAX_PATH], b[MAX_PATH];
    return MultiByteToWideChar(CP_UTF8, 0, name, -1, a, MAX_PATH) &&
           MultiByteToWideChar(CP_UTF8, 0, other, -1, b, MAX_PATH) &&
           CompareStringOrdinal(a, -1, b, -1, TRUE) == CSTR_EQUAL;
}

char *system_real_path(const char *path)
{
    HANDLE file = open_to_look(path);
    if (file == INVALID_HANDLE_VALUE)
        return NULL;
    char *target = allocate(LONGEST_PATH, 1);
    DWORD length = GetFinalPathNameByHandleA(file, target, LONGEST_PATH, 0);
    CloseHandle(file);
    if (length > 0 && length < LONGEST_PATH)
        return target;
    free(target);
    return NULL;
}

char *system_follow_links(const char *path)
{
    DWORD attributes = GetFileAttributesA(path);
    bool is_link =
        attributes != INVALID_FILE_ATTRIBUTES && attributes & FILE_ATTRIBUTE_REPARSE_POINT;
    char *target = is_link ? system_real_path(path) : NULL;
    return target ? target : allocate_text("%s", path);
}
