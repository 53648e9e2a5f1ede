/* All that the libraries need of an operating system: posix*.c and windows*.c each give it.
 * Text is UTF-8 on Windows. A failure sets errno. */
#ifndef CEC_SYSTEM_H
#define CEC_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CEC_TEXT_SIZE = 4096, CEC_MOST_THREADS = 256, CEC_STACK_BYTES = 1 << 20 };

/* ---- For the library. These keep no state. ---- */

/* Returns "" if the variable is not set. The value may be in `buffer`, cut to fit. */
const char *cec_getenv(const char *name, char buffer[CEC_TEXT_SIZE]);

/* The variable that names the user's folder, and where in that folder our data goes. */
extern const char cec_user_variable[], cec_user_data[];

typedef enum cec_access { CEC_READ, CEC_CREATE /* empty, to read and write */ } cec_access;

/* Returns a descriptor for read, write, lseek and close, or -1. It never waits for a named pipe. */
int cec_open(const char *path, cec_access access);
bool cec_is_folder(const char *path);

/* strtod would take a decimal comma from the program's locale. */
void *cec_plain_locale(void);
double cec_strtod(const char *text, char **end, void *locale);
void cec_free_locale(void *locale);

double cec_steady_seconds(void);

/* Calls `work` in up to `count` threads, the caller's among them, and waits for all. */
typedef struct cec_team cec_team;
void cec_work_in_threads(size_t count, void (*work)(void *job, cec_team *team), void *job);
void cec_lock(cec_team *team);
void cec_unlock(cec_team *team);

/* ---- For recording, in the drop-in library ---- */

/* Each is given the state of the thread that it concerns, or NULL if that has none. */
typedef struct cec_events {
    size_t state_size;
    void (*thread_ends)(void *state), (*process_ends)(void *state), (*forked)(void *state);
} cec_events;

/* There is one such call in a process: later ones only wait for it to end. */
void cec_once(void (*function)(void));
bool cec_watch(const cec_events *events);

/* Returns the calling thread's state, at first zero, or NULL. Call cec_watch first. */
void *cec_thread_state(void);

long cec_process_id(void);
int64_t cec_nanoseconds_since_1970(void);
void cec_sleep(int milliseconds);

/* Returns "" if the folder is unknown. */
const char *cec_working_folder(char buffer[CEC_TEXT_SIZE]);

/* Renames a finished draft. If `path` exists already, either of the two files may remain. */
bool cec_publish(const char *draft, const char *path);

/* Whether another process holds a lock on the file's first byte. */
bool cec_is_locked(const char *path);

/* Maps a file, so that stores reach it even if the process is killed. Returns NULL on failure. */
void *cec_map(int file, size_t size);
void cec_unmap(void *memory, size_t size);

#endif
