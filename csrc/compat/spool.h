/* The spool is a folder of `cec-native record`, whose files cec_native/recording/_spool.py
 * describes. A failure is said on standard error. */
#ifndef CEC_SPOOL_H
#define CEC_SPOOL_H

#include "system/system.h"

/* Whether this process is being recorded. If not, call nothing else. */
bool cec_spool_open(const cec_events *events);

/* Leaves an empty file, named after the process and the event. */
void cec_spool_mark(const char *event);

/* Maps a new run's file, so that what is written there outlives a crash. It starts as `head`,
 * the blank run for the described problem, and `tail_size` zeros. The result is NULL if the problem
 * is not to be recorded. */
void *cec_spool_map(const char *description, const void *head, size_t head_size, size_t tail_size,
                    size_t *size);

#endif
