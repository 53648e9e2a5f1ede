#include "compat/spool.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "compat/cache.h"

enum { LONGEST_NAME = 128 };

typedef char path[CEC_TEXT_SIZE + LONGEST_NAME];

static char folder[CEC_TEXT_SIZE], process[48];
static _Atomic(const cec_events *) recorder;
static atomic_ullong files_made;

/* ---- Processes and threads ---- */

/* The name has the time too, since a long loop in a shell uses a process id twice. */
static void name_process(void) {
    snprintf(process, sizeof process, "%ld-%" PRId64, cec_process_id(),
             cec_nanoseconds_since_1970());
}

static void thread_ends(void *state) {
    if (state) atomic_load(&recorder)->thread_ends(state);
}

static void process_ends(void *state) {
    if (state) atomic_load(&recorder)->process_ends(state);
    if (files_made) cec_spool_mark("exit");
}

static void forked(void *state) {
    name_process();
    files_made = 0;
    atomic_load(&recorder)->forked(state);
}

static void open_once(void) {
    char buffer[CEC_TEXT_SIZE];
    const char *named = cec_getenv("CEC_NATIVE_RECORD", buffer);
    if (!*named) return;
    const cec_events events = {atomic_load(&recorder)->state_size, thread_ends, process_ends,
                               forked};
    if (strlen(named) >= sizeof folder || !cec_watch(&events)) {
        cec_compat_cannot_record("cannot start to record into %.200s", named);
        return;
    }
    name_process();
    strcpy(folder, named);
}

bool cec_spool_open(const cec_events *events) {
    recorder = events;
    cec_once(open_once);
    return *folder;
}

/* ---- Files ---- */

static const char *in_spool(path to, const char *stem, const char *kind) {
    snprintf(to, sizeof(path), "%s/%.100s.%.20s", folder, stem, kind);
    return to;
}

static int open_file(const char *stem, const char *kind, cec_access access) {
    path name;
    return cec_open(in_spool(name, stem, kind), access);
}

static bool write_all(int file, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t count = write(file, (const char *)bytes + done, size - done);
        if (count < 0 && errno != EINTR) return false;
        if (count > 0) done += count;
    }
    return true;
}

/* A file is written as a draft, so that no one reads half of it. */
static bool publish(const char *draft, const char *stem, const char *kind) {
    path from, to;
    return cec_publish(in_spool(from, draft, "draft"), in_spool(to, stem, kind));
}

static void say_why(void) {
    cec_compat_cannot_record("cannot use %s: %s", folder, strerror(errno));
}

void cec_spool_mark(const char *event) {
    const int saved = errno, file = open_file(process, event, CEC_CREATE);
    if (file >= 0) close(file);
    errno = saved;
}

static bool recorder_lives(void) {
    path name;
    return cec_is_locked(in_spool(name, "recorder", "lock"));
}

static bool ask(const char *key, const char *draft, const char *description) {
    char buffer[CEC_TEXT_SIZE];
    const char *here = cec_working_folder(buffer);
    const int file = open_file(draft, "draft", CEC_CREATE);
    if (file < 0) return false;
    const bool written =
        write_all(file, description, strlen(description)) && write_all(file, here, strlen(here));
    return !close(file) && written && publish(draft, key, "request");
}

/* The protocols are in Python, so the first run on a problem waits for the recorder's answer. */
static int open_blank(const char *key, const char *draft, const char *description) {
    for (bool asked = false;; asked = true) {
        const int file = open_file(key, "blank", CEC_READ);
        if (file >= 0) return file;
        if (errno != ENOENT) break;
        if (!recorder_lives()) {
            cec_compat_cannot_record("cec-native record has ended");
            return -1;
        }
        if (!asked && !ask(key, draft, description)) break;
        cec_sleep(2);
    }
    say_why();
    return -1;
}

static bool copy_all(int from, int to, size_t size) {
    char bytes[8192];
    if (lseek(from, 0, SEEK_SET)) return false;
    for (size_t done = 0; done < size;) {
        const ssize_t count = read(from, bytes, sizeof bytes);
        if (count < 0 && errno == EINTR) continue;
        if (count <= 0 || !write_all(to, bytes, count)) return false;
        done += count;
    }
    return true;
}

static bool write_zeros(int file, size_t size) {
    static const char zeros[2048];
    for (; size > sizeof zeros; size -= sizeof zeros)
        if (!write_all(file, zeros, sizeof zeros)) return false;
    return write_all(file, zeros, size);
}

/* It is written out in full, since a full disk would otherwise end the program at a later store. */
static void *map_copy(int blank, const char *name, const void *head, size_t head_size,
                      size_t tail_size, size_t size) {
    const int file = open_file(name, "draft", CEC_CREATE);
    if (file < 0) return NULL;
    const bool ready = write_all(file, head, head_size) &&
                       copy_all(blank, file, size - head_size - tail_size) &&
                       write_zeros(file, tail_size) && publish(name, name, "run");
    void *memory = ready ? cec_map(file, size) : NULL;
    close(file);
    return memory;
}

void *cec_spool_map(const char *description, const void *head, size_t head_size, size_t tail_size,
                    size_t *size) {
    const int saved = errno;
    uint64_t hash = UINT64_C(14695981039346656037);
    for (const char *c = description; *c; c++)
        hash = (hash ^ (unsigned char)*c) * UINT64_C(1099511628211);
    char key[17], name[100];
    snprintf(key, sizeof key, "%016" PRIx64, hash);
    snprintf(name, sizeof name, "%s_%s_%llu", key, process, atomic_fetch_add(&files_made, 1));

    void *memory = NULL;
    const int blank = open_blank(key, name, description);
    if (blank >= 0) {
        const off_t blank_size = lseek(blank, 0, SEEK_END); /* 0 is a refusal */
        *size = head_size + blank_size + tail_size;
        if (blank_size > 0) memory = map_copy(blank, name, head, head_size, tail_size, *size);
        if (blank_size && !memory) say_why();
        close(blank);
    }
    errno = saved;
    return memory;
}
