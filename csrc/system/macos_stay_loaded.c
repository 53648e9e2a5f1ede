/* Keeps the drop-in loaded after dlclose, since it holds its prepared problems and any recorded run.
 * On Linux the linker's -z nodelete does this, but Apple's linker has no such option. */
#define _DARWIN_C_SOURCE /* for dladdr */
#include <dlfcn.h>

static char inside_this_library;

/* A constructor runs only if its object is linked, so programs with the archive are not affected. */
__attribute__((constructor)) static void stay_loaded(void) {
    Dl_info self;
    if (dladdr(&inside_this_library, &self))
        (void)dlopen(self.dli_fname, RTLD_LAZY | RTLD_LOCAL | RTLD_NOLOAD | RTLD_NODELETE);
}
