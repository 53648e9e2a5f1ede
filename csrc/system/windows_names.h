/* Converts between our UTF-8 text and errno, and Windows' wide text and error codes. */
#ifndef CEC_WINDOWS_NAMES_H
#define CEC_WINDOWS_NAMES_H

#define WIN32_LEAN_AND_MEAN
#include <errno.h>
#include <string.h>
#include <wchar.h>
#include <windows.h>

#include "system/system.h"

typedef wchar_t wide_text[CEC_TEXT_SIZE + 16];

/* Text that does not fit becomes a run of '?', which names no file and no option. */
static inline const char *narrowed(const wchar_t *text, bool is_whole, char to[CEC_TEXT_SIZE]) {
    if (!is_whole || !WideCharToMultiByte(CP_UTF8, 0, text, -1, to, CEC_TEXT_SIZE, NULL, NULL))
        ((char *)memset(to, '?', CEC_TEXT_SIZE))[CEC_TEXT_SIZE - 1] = 0;
    return to;
}

/* A path that is not UTF-8 is in the system's code page, as a C program's arguments are. */
static inline const wchar_t *wide_path(const char *path, wide_text to) {
    wide_text given;
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, given, CEC_TEXT_SIZE) &&
        !MultiByteToWideChar(CP_ACP, 0, path, -1, given, CEC_TEXT_SIZE))
        return L"";
    wchar_t *full = to + 8;
    const DWORD length = GetFullPathNameW(given, CEC_TEXT_SIZE, full, NULL);
    if (!length || length >= CEC_TEXT_SIZE) return L"";
    if (length < MAX_PATH || !wcsncmp(full, L"\\\\?\\", 4)) return full;
    /* A longer one needs a prefix, in a program that has not declared that it can take them. */
    if (full[0] == L'\\') return memcpy(full - 6, L"\\\\?\\UNC", 7 * sizeof *full);
    return memcpy(full - 4, L"\\\\?\\", 4 * sizeof *full);
}

static inline void set_errno(void) {
    const DWORD cause = GetLastError();
    errno = cause == ERROR_FILE_NOT_FOUND || cause == ERROR_PATH_NOT_FOUND     ? ENOENT
            : cause == ERROR_ACCESS_DENIED || cause == ERROR_SHARING_VIOLATION ? EACCES
            : cause == ERROR_DISK_FULL                                         ? ENOSPC
                                                                               : EIO;
}

#endif
