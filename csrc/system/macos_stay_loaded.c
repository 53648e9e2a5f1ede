/* Keeps the drop-in loaded after dlclose, since it holds prepared problems and any recorded run.
 * On Linux the linker's -z nodelete does this, but Apple's linker has no such option. */
#define _DARWIN_C_SOURCE /* for dladdr */
#include <dlfcn.h>

static char inside_this_library;

/* Nothing refers to this object, so a program that links the archive does not get it. */
__attribute__((constructor)) static void stay_loaded(void) {
    Dl_info self;
    if (dladdr(&inside_this_library, &self))
        (void)dlopen(self.dli_fname, RTLD_LAZY | RTLD_LOCAL | RTLD_NOLOAD | RTLD_NODELETE);
}
