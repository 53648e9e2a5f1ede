function [names, notes] = check_mex_folder(folder, names)
% CHECK_MEX_FOLDER  The names that cec_native_mex may take in a folder, and what to warn of.
%   A MEX file hides any other function of its name, also one in a folder below that is on
%   the path. So a name is left alone if the user's own code has it, and a MEX file that an
%   earlier build put over that code is removed.

  files = files_below(folder, '', 4);
  notes = {};
  for name = names
    users = users_file(folder, files, name{1});
    if isempty(users)
      continue
    end
    names(strcmp(names, name{1})) = [];
    notes{end + 1} = sprintf(['%s is not the organisers'' function, so %s is left alone and ' ...
                              'ours is not built. To use ours, rename that file.'], users, name{1});
    earlier = [folder filesep name{1} '.' mexext];
    if is_our_mex(earlier)
      clear(name{1});
      remove(earlier);
    end
  end
  for file = files(endsWith(files, '.m'))
    notes = [notes, compiling_lines(folder, file{1}, names)];
  end
end

% The paths start from the folder. Hidden folders and packages hold nothing that could be hidden.
function files = files_below(folder, below, depth)
  here = [folder filesep below];
  if exist('OCTAVE_VERSION', 'builtin')
    entries = readdir(here); % dir would read some characters of the name as a pattern
  else
    listing = dir(here);
    entries = {listing.name};
  end
  files = {};
  for entry = reshape(entries, 1, [])
    path = [below entry{1}];
    if ~isfolder([folder filesep path])
      files{end + 1} = path;
    elseif depth > 0 && ~any(entry{1}(1) == '.+')
      files = [files, files_below(folder, [path filesep], depth - 1)];
    end
  end
end

% The user's own file of this name, or '' if there is none.
function users = users_file(folder, files, name)
  % Papers give these names other meanings. The organisers have only .m files of them.
  is_common = ismember(name, {'CEC2006', 'CEC2017', 'TEC'});
  endings = {'.m'};
  if is_common
    endings = {'.m', '.p', '.mlx', ['.' mexext]};
  end
  found = {};
  for ending = endings
    file = [name ending{1}];
    if ismember(file, files) && ~is_our_mex([folder filesep file])
      found{end + 1} = file;
    end
  end
  if isempty(found) % otherwise those below are hidden already
    found = files(endsWith(files, [filesep name '.m']));
  end
  users = '';
  for file = found
    path = [folder filesep file{1}];
    if ~endsWith(path, '.m') || ~has_organisers_form(code_of(path), name, is_common)
      users = file{1};
      return
    end
  end
end

% Their copies are often edited, so only the function's first line is compared.
function yes = has_organisers_form(code, name, is_common)
  code = strtrim(regexprep(code, '\.\.\.[^\n]*\n', ' '));
  parts = regexp(code, '^function\>([^=\n]+)=\s*\w+\s*\(([^)]*)\)', 'tokens', 'once');
  if isempty(parts)
    yes = isempty(code); % a file of comments is the help of a MEX function
    return
  end
  outputs = lower(regexp(parts{1}, '\w+', 'match'));
  inputs = regexp(parts{2}, '\w+|~', 'match');
  if is_common
    yes = isequal(outputs, {'f', 'g', 'h'}) && numel(inputs) == 2;
  elseif ismember(name, {'mlbsuite', 'cec10_cop'})
    yes = numel(outputs) <= 3 && (numel(inputs) == 4 || ismember('varargin', inputs));
  else
    yes = numel(outputs) == 1 && (numel(inputs) == 2 || ismember('varargin', inputs));
  end
end

% A warning for each line that would compile the organisers' source over one of our files.
function notes = compiling_lines(folder, file, names)
  notes = {};
  code = regexprep(code_of([folder filesep file]), '\.\.\.[^\n]*\n', ' ');
  statement = '^|[\n;,=!)]|\<(try|else|if[ \t]+[~!]?\w+)[ \t]';
  quoted = '(f?eval|evalc|system|unix|dos)\s*\((\s|\[|sprintf\()*[''"]';
  call = '(mex|mkoctfile)([''"]?[(,]|[ \t]+[^= \t])[^\n]*';
  source = ['\<(' strjoin(names, '|') ')\>'];
  % A script may put the name together, as in mex(['cec21_' setting '_func.cpp']).
  ours = [source '|\<cec\w*([''"][^,)]|%)|\*\.c'];
  if ~isempty(regexpi(code, [source '\.c'], 'once'))
    ours = [ours '|mex\s*\(\s*\w']; % The name may be in a variable.
  end
  for line = regexp(code, ['(' statement '|' quoted ')[ \t]*' call], 'match')
    if ~isempty(regexpi(line{1}, ours, 'once'))
      notes{end + 1} = sprintf(['%s has the line "%s", which would replace our MEX file with ' ...
                                'the organisers''. Delete that line, or make it a comment.'], ...
                               file, regexprep(line{1}, '^[\s;,=)]+|\s+$', ''));
    end
  end
end

% The text of a .m file without its comments, in ASCII: Octave's regexp refuses other encodings.
function code = code_of(path)
  code = contents(path);
  code(code > 126 | code == 0) = ' ';
  code = regexprep(code, '\r\n?', '\n');
  code = regexprep(code, '^[ \t]*[%#]\{[ \t]*$.*?^[ \t]*[%#]\}', '', 'lineanchors');
  % A sign inside a string, as in sprintf('cec%d'), starts no comment. A transpose is no string.
  code = regexprep(code, '((?<![\w)\]}.''])''[^''\n]*''|"[^"\n]*")|[%#][^\n]*', '$1');
end

function yes = is_our_mex(path)
  yes = endsWith(path, mexext) && ~isempty(strfind(contents(path), 'cec_native:'));
end

% A file that cannot be read is taken as empty.
function text = contents(path)
  text = '';
  if isfile(path)
    file = fopen(path, 'r');
    if file >= 0
      text = char(fread(file, [1, Inf], '*uint8'));
      fclose(file);
    end
  end
end

function remove(path)
  if exist('OCTAVE_VERSION', 'builtin')
    unlink(path);
  else
    delete(path);
  end
end
