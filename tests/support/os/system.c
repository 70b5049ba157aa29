/* What the tools ask of the platform. */
#include "harness/suite.h"
#include "support/os/file.h"
#include "support/os/installed.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char scratch[] = "/tmp/mathland-os-XXXXXX";

static void enter_scratch(void)
{
    ck_assert(mkdtemp(scratch) && folder_change(scratch, NULL));
    folder_make_for("a/b/");
    ck_assert_int_eq(symlink("a/b", "link"), 0);
}

static void leave_scratch(void)
{
    static const char *const made[] = {"link", "a/f", "a/f.new1", "a/b", "a", scratch};
    for (size_t i = 0; i < COUNT_OF(made); i++)
        remove(made[i]);
}

static void expect_absolute(const char *path, const char *expected)
{
    char *absolute = path_absolute(path);
    ck_assert_str_eq(absolute, expected);
    free(absolute);
}

START_TEST(absolute_paths_lose_their_dots)
{
    expect_absolute("/nowhere/build/../src/./a.c", "/nowhere/src/a.c");
    expect_absolute("/nowhere//..//../...", "/...");
    expect_absolute("/..", "/");
}

START_TEST(dots_after_a_link_stay)
{
    ck_assert(file_write("a/f", "x", 1, NULL));
    char *absolute = path_absolute("link/../f");
    ck_assert(path_is_absolute(absolute) && file_is_same(absolute, "a/f"));
    free(absolute);
}

START_TEST(files_that_do_not_exist_yet_can_be_the_same)
{
    ck_assert(file_is_same("link/new", "./a/b/new"));
    ck_assert(!file_is_same("link/new", "a/new") && !file_is_same("a/new", "a/other"));
}

START_TEST(a_stamp_changes_when_the_file_is_replaced)
{
    ck_assert(file_look("a/f").kind == PATH_MISSING && file_look("link").kind == PATH_FOLDER);
    ck_assert(file_write("a/f", "x", 1, NULL));
    struct file_facts first = file_look("a/f");
    ck_assert(first.kind == PATH_FILE && first.size == 1);
    ck_assert(file_write("a/f", "y", 1, NULL));
    ck_assert(file_look("a/f").stamp != first.stamp);
}

START_TEST(what_cannot_replace_the_old_file_is_kept_beside_it)
{
    struct file_writer writer;
    ml_error error;
    ck_assert(file_writer_open(&writer, "a/f", NULL));
    fputs("new", writer.stream);
    folder_make_for("a/f/");
    ck_assert(!file_writer_commit(&writer, &error) && strstr(error.message, "as f.new1;"));
    ck_assert_uint_eq(file_look("a/f.new1").size, 3);
}

START_TEST(a_cleared_memory_stream_keeps_nothing)
{
    struct memory_stream stream;
    memory_stream_open(&stream);
    ck_assert_str_eq(memory_stream_text(&stream), "");
    fputs("a long line", stream.file);
    ck_assert_str_eq(memory_stream_text(&stream), "a long line");
    memory_stream_clear(&stream);
    ck_assert_str_eq(memory_stream_text(&stream), "");
    fputs("short", stream.file);
    char *text = memory_stream_close(&stream);
    ck_assert_str_eq(text, "short");
    ck_assert_uint_eq(stream.size, 5);
    free(text);
}

START_TEST(settings_follow_xdg)
{
    setenv("XDG_CONFIG_HOME", "/settings", 1);
    char *path = user_settings_path("player.ini");
    ck_assert_str_eq(path, "/settings/mathland/player.ini");
    free(path);
    setenv("XDG_CONFIG_HOME", "relative", 1);
    unsetenv("HOME");
    ck_assert_ptr_null(user_settings_path("player.ini"));
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("system");
    TCase *all = tcase_create("all");
    tcase_add_checked_fixture(all, enter_scratch, leave_scratch);
    tcase_add_test(all, absolute_paths_lose_their_dots);
    tcase_add_test(all, dots_after_a_link_stay);
    tcase_add_test(all, files_that_do_not_exist_yet_can_be_the_same);
    tcase_add_test(all, a_stamp_changes_when_the_file_is_replaced);
    tcase_add_test(all, what_cannot_replace_the_old_file_is_kept_beside_it);
    tcase_add_test(all, a_cleared_memory_stream_keeps_nothing);
    tcase_add_test(all, settings_follow_xdg);
    suite_add_tcase(suite, all);
    return suite;
}
