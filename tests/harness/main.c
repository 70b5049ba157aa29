#include "harness/suite.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

const char *test_path(const char *relative)
{
    static char path[PATH_MAX];
    const char *builddir = getenv("BUILDDIR"), *srcdir = getenv("SRCDIR");
    snprintf(path, sizeof path, "%s/%s", builddir ? builddir : ".", relative);
    if (access(path, F_OK) != 0)
        snprintf(path, sizeof path, "%s/%s", srcdir ? srcdir : "..", relative);
    return path;
}

int main(void)
{
    SRunner *runner = srunner_create(test_suite());
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
