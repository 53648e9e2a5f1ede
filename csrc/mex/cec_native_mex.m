function [built, notes] = cec_native_mex(folder)
% CEC_NATIVE_MEX  Build the organisers' MEX functions, such as cec20_func, in Matlab or Octave.
%   cec_native_mex(FOLDER) puts them into FOLDER, by default the current one, and replaces
%   MEX files of those names. Keep them together: most call cec_native_library, and on
%   Windows all call cec.dll.
%
%   A name that your own code in FOLDER has for another purpose is left alone. That is a
%   warning, as are an .m file that a MEX file now hides, and a script that would compile the
%   organisers' code over ours.
%   [BUILT, NOTES] = cec_native_mex(FOLDER) returns the names built and those warnings.

  if nargin < 1
    folder = pwd;
  end
  if ~ischar(folder) || size(folder, 1) ~= 1
    error('cec_native:input', 'the folder must be a name in single quotes');
  end
  sources = fileparts(mfilename('fullpath'));
  package = fileparts(sources);
  lists = [fileread(fullfile(sources, 'functions.c')), fileread(fullfile(sources, 'entry_points.h'))];
  names = regexp(lists, '(?:\{"|X\(\w+, \d+, )(\w+)"?,', 'tokens');
  names = unique([names{:}], 'stable');
  make_folder(folder);

  % The compiler is started through a shell, so it gets only plain names, in a folder of its own.
  work = tempname;
  make_folder(work);
  start = pwd;
  cleanup = onCleanup(@() leave(work, start));
  gateway = {'functions.c', 'benchmark_func.c', 'cec20_func.c', 'gateway.c'};
  for file = [gateway, {'forward.c', 'gateway.h', 'entry_points.h', 'run_marks.c', 'recorder.h'}]
    copy(fullfile(sources, file{1}), fullfile(work, file{1}));
  end
  copy(fullfile(package, 'include', 'cec.h'), fullfile(work, 'cec.h'));
  cd(work);
  if ispc
    copy(fullfile(package, 'lib', 'cec.lib'), fullfile(work, 'cec.lib'));
    library = compile('library', gateway{:}, '-L.', '-lcec');
    forwarder = library;
    marks = compile('marks', 'run_marks.c');
  else
    copy(fullfile(package, 'lib', 'libcec.a'), fullfile(work, 'libcec.a'));
    library = compile('library', gateway{:}, 'libcec.a', '-lm', '-lpthread', '-ldl');
    forwarder = compile('forwarder', 'forward.c', '-ldl');
    marks = compile('marks', 'run_marks.c', '-ldl');
  end
  cd(start);

  if ispc
    copy(fullfile(package, 'lib', 'cec.dll'), fullfile(folder, 'cec.dll'));
  else
    replace_function(library, folder, 'cec_native_library');
  end
  % The library is large, so the other files only forward to it. Users copy these ones alone.
  whole = {'mlbsuite', 'cec10_cop', 'CEC2017', 'cec20_func'};
  [names, notes] = check_mex_folder(folder, names);
  for name = names
    if ismember(name{1}, whole)
      replace_function(library, folder, name{1});
    else
      replace_function(forwarder, folder, name{1});
    end
  end
  for name = {'cec_next_run', 'cec_end_run'}
    replace_function(marks, folder, name{1});
    names{end + 1} = name{1};
  end
  if nargout
    built = strjoin(names, ', ');
  end
  if nargout < 2
    for note = notes
      warning('cec_native:folder', '%s', note{1});
    end
  end
  rehash;
end

function yes = in_octave()
  yes = exist('OCTAVE_VERSION', 'builtin') ~= 0;
end

function file = compile(name, varargin)
  file = fullfile(pwd, [name '.' mexext]);
  if in_octave()
    [output, status] = mkoctfile('--mex', '-o', name, varargin{:});
    if status ~= 0
      error('cec_native:build', 'could not compile the %s: %s', name, output);
    end
  else
    mex('-silent', '-output', name, varargin{:});
  end
end

function replace_function(file, folder, name)
  clear(name);
  copy(file, fullfile(folder, [name '.' mexext]));
end

function make_folder(folder)
  [made, reason] = mkdir(folder);
  if ~made
    error('cec_native:build', 'cannot create %s: %s', folder, reason);
  end
end

% copyfile would treat some characters of a folder's name as patterns, or hand them to a shell.
function copy(from, path)
  bytes = read(from);
  % cec.dll stays loaded, and Windows then lets no one replace it.
  if ispc && isfile(path) && isequal(read(path), bytes)
    return
  end

  % Writing over a MEX file would crash any session that has it loaded.
  if in_octave()
    [~, ~] = unlink(path);
  elseif isfile(path)
    delete(path);
  end
  target = open_file(path, 'w');
  written = fwrite(target, bytes);
  if fclose(target) ~= 0 || written ~= numel(bytes)
    error('cec_native:build', 'cannot write %s', path);
  end
end

function bytes = read(path)
  file = open_file(path, 'r');
  bytes = fread(file, Inf, '*uint8');
  fclose(file);
end

function file = open_file(path, mode)
  [file, reason] = fopen(path, mode);
  if file < 0
    error('cec_native:build', 'cannot open %s: %s', path, reason);
  end
end

function leave(work, start)
  cd(start);
  if in_octave()
    confirm_recursive_rmdir(false, 'local');
  end
  rmdir(work, 's');
end
