/* This file avoids stat, whose symbol changed in glibc 2.33: an archive must link on both sides. */
#define _GNU_SOURCE /* for pthread_tryjoin_np */
#include <fcntl.h>
#include <locale.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

#include "system/system.h"

const char cec_user_variable[] = "HOME", cec_user_data[] = "/.local/share/cec-native";

const char *cec_getenv(const char *name, char buffer[CEC_TEXT_SIZE]) {
    const char *value = getenv(name);
    return value ? value : "";
}

int cec_open(const char *path, cec_access access) {
    const int flags = access == CEC_READ ? O_RDONLY : O_RDWR | O_CREAT | O_TRUNC;
    return open(path, flags | O_CLOEXEC | O_NONBLOCK, 0666);
}

bool cec_is_folder(const char *path) {
    char inside[CEC_TEXT_SIZE + 1];
    return *path && snprintf(inside, sizeof inside, "%s/", path) < CEC_TEXT_SIZE &&
           !access(inside, F_OK);
}

void *cec_plain_locale(void) { return newlocale(LC_ALL_MASK, "C", (locale_t)0); }
void cec_free_locale(void *locale) { freelocale(locale); }

double cec_strtod(const char *text, char **end, void *locale) {
    const locale_t previous = uselocale(locale);
    const double value = strtod(text, end);
    uselocale(previous);
    return value;
}

double cec_steady_seconds(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

/* ---- Threads ---- */

struct cec_team {
    pthread_mutex_t lock;
    void (*work)(void *job, cec_team *team), *job;
};

void cec_lock(cec_team *team) { pthread_mutex_lock(&team->lock); }
void cec_unlock(cec_team *team) { pthread_mutex_unlock(&team->lock); }

static void *help(void *argument) {
    cec_team *team = argument;
    team->work(team->job, team);
    return NULL;
}

/* A helper has at most a small slice left, and waking from sleep takes longer than that. */
static void join(pthread_t helper) {
#ifdef __GLIBC__
    for (int tries = 0; tries < 200; tries++, sched_yield())
        if (!pthread_tryjoin_np(helper, NULL)) return;
#endif
    pthread_join(helper, NULL);
}

void cec_work_in_threads(size_t count, void (*work)(void *job, cec_team *team), void *job) {
    cec_team team = {PTHREAD_MUTEX_INITIALIZER, work, job};
    pthread_t helpers[CEC_MOST_THREADS];
    pthread_attr_t attributes;
    size_t started = 0;
    if (!pthread_attr_init(&attributes)) {
        pthread_attr_setstacksize(&attributes, CEC_STACK_BYTES);
        while (started + 1 < count && !pthread_create(&helpers[started], &attributes, help, &team))
            started++;
        pthread_attr_destroy(&attributes);
    }
    work(job, &team);
    while (started) join(helpers[--started]);
    pthread_mutex_destroy(&team.lock);
}
