/* Files as only Windows has them. windows.sh builds and runs this. */
#include "support/os/file.h"
#include "support/os/windows/win32.h"
#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* Stands in for a drive that gives every file the index 0. The linker puts it in the place of
 * GetFileInformationByHandle. */
static BOOL WINAPI describe_without_index(HANDLE file, BY_HANDLE_FILE_INFORMATION *about)
{
    FILE_BASIC_INFO basic = {0};
    bool known = GetFileInformationByHandleEx(file, FileBasicInfo, &basic, sizeof basic);
    *about = (BY_HANDLE_FILE_INFORMATION){.dwFileAttributes = basic.FileAttributes};
    return known;
}
BOOL(WINAPI *describe_file)(HANDLE, BY_HANDLE_FILE_INFORMATION *) = describe_without_index;

static void expect_contents(const char *path, const char *text)
{
    struct bytes contents;
    assert(file_read(path, KIB, &contents, NULL) && strcmp((char *)contents.data, text) == 0);
    free(contents.data);
}

int main(void)
{
    folder_make_for("folder/");
    assert(file_write("rows.csv", "old", 3, NULL) && file_write("other.csv", "old", 3, NULL));
    assert(file_look("rows.csv").size == 0); /* so the stand-in is at work */
    assert(!file_is_same("rows.csv", "other.csv") && !file_is_same("new", "folder/new"));
    assert(file_is_same("rows.csv", "folder\\..\\ROWS.CSV") && file_is_same("new", "./NEW"));

    /* As a spreadsheet opens it. */
    HANDLE held = CreateFileA("rows.csv", GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ, NULL,
                              OPEN_EXISTING, 0, NULL);
    ml_error error;
    assert(!file_write("rows.csv", "new", 3, &error) && strstr(error.message, "rows.new1.csv"));
    assert(!file_write("rows.csv", "newer", 5, &error) && !file_exists("rows.new2.csv"));
    CloseHandle(held);
    expect_contents("rows.csv", "old");
    expect_contents("rows.new1.csv", "newer");
    return 0;
}
