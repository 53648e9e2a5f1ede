"""All that differs between operating systems. Both modules have these names; `_posix` says what
each is for, and `_windows` why it differs."""

import sys

if sys.platform == "win32":
    from . import _windows as _here
else:
    from . import _posix as _here

# Files
check_file_name = _here.check_file_name
close_and_remove = _here.close_and_remove
expand_wildcards = _here.expand_wildcards
is_broken_pipe = _here.is_broken_pipe
is_still_at = _here.is_still_at
lock = _here.lock
retry_if_locked = _here.retry_if_locked
replace = _here.replace
show_folder_as = _here.show_folder_as
sync_folder = _here.sync_folder
temporary_folders = _here.temporary_folders
working_in = _here.working_in

# Processes
Connection = _here.Connection
ProcessTree = _here.ProcessTree
command_line = _here.command_line
crash_of = _here.crash_of
crash_quietly = _here.crash_quietly
exit_status = _here.exit_status
hold_across_forks = _here.hold_across_forks
in_fork = _here.in_fork
inherit = _here.inherit
library_environment = _here.library_environment
pass_on = _here.pass_on
readable = _here.readable
STOP_SIGNALS = _here.STOP_SIGNALS

# Libraries
HOW_TO_EXPORT = _here.HOW_TO_EXPORT
flags_to_link = _here.flags_to_link
flush_c_streams = _here.flush_c_streams
library_name = _here.library_name
open_library = _here.open_library
scans_long_doubles = _here.scans_long_doubles
seed_other_c_libraries = _here.seed_other_c_libraries

# The machine
cpu_name = _here.cpu_name
system_name = _here.system_name
