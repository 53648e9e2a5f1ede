function [names, notes] = check_mex_folder(folder, names)
% CHECK_MEX_FOLDER  The names that cec_native_mex may take in a folder, and what to warn of.
%   A MEX file hides any other function of its name, also one in a folder below that is on
%   the path. So a name is left alone if the user's own code has it, and a MEX file that an
%   earlier build put over that code is removed.

  files = files_below(folder, '', 4);
  has_cal_par = ~isempty(files_named(folder, files, 'Cal_par'));
  notes = {};
  hidden = {};
  for name = names
    found = files_named(folder, files, name{1});
    is_users = cellfun(@(file) ~is_organisers([folder filesep file], name{1}, has_cal_par), found);
    if any(is_users)
      notes{end + 1} = sprintf(['%s is not the organisers'' function, so %s is left alone and ' ...
                                'ours is not built. To use ours, rename that file.'], ...
                               found{find(is_users, 1)}, name{1});
      names = without(names, name{1}, folder);
    elseif strcmp(name{1}, 'Cal_par') && ~ismember('cec20_func', names)
      names = without(names, name{1}, folder); % Our boxes may not suit the user's problems.
    else
      hidden = [hidden, found(cellfun(@(file) has_code([folder filesep file]), found))];
    end
  end
  if ~isempty(hidden)
    notes{end + 1} = sprintf(['Our MEX files now run in place of %s. They give the organisers'' ' ...
                              'final problems, so an edit or an earlier release there no longer ' ...
                              'applies. To undo that, delete the MEX file of the same name.'], ...
                             strjoin(hidden, ', '));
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

% Drops a name from the list, and removes the MEX file that an earlier build gave it.
function names = without(names, name, folder)
  names(strcmp(names, name)) = [];
  earlier = [folder filesep name '.' mexext];
  if is_our_mex(earlier)
    clear(name);
    remove(earlier);
  end
end

% Papers give these names other meanings. The organisers have only .m files of them.
function yes = is_common(name)
  yes = ismember(name, {'CEC2006', 'CEC2017', 'TEC', 'Cal_par', 'benchmark_func'});
end

% The files that a MEX file of this name would hide or, for a common name, replace.
function found = files_named(folder, files, name)
  endings = {'.m', '.p', '.mlx'};
  if is_common(name)
    endings{end + 1} = ['.' mexext];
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
end

% A file of comments is only the help of a MEX function.
function yes = has_code(path)
  yes = ~isempty(strtrim(code_of(path)));
end

% Their copies are often edited, so only what goes in and what comes out is compared.
function yes = is_organisers(path, name, has_cal_par)
  if ~endsWith(path, '.m')
    yes = ~is_common(name);
    return
  end
  code = strtrim(regexprep(code_of(path), '\.\.\.[^\n]*\n', ' '));
  parts = regexp(code, '^function\>([^=\n]+)=\s*\w+\s*\(([^)]*)\)', 'tokens', 'once');
  if isempty(parts)
    yes = ~has_code(path) && ~strcmp(name, 'benchmark_func');
    return
  end
  outputs = regexp(parts{1}, '\w+', 'match');
  inputs = regexp(parts{2}, '\w+|~', 'match');
  if strcmp(name, 'Cal_par')
    yes = numel(outputs) == 1 && numel(inputs) == 1 && has_organisers_fields(code, outputs{1});
  elseif strcmp(name, 'benchmark_func')
    % Other suites' functions have this name and these arguments too, but not this file of numbers.
    yes = numel(outputs) == 1 && numel(inputs) == 2 && ~isempty(strfind(code, 'hybrid_func4_data'));
  elseif is_common(name)
    yes = isequal(lower(outputs), {'f', 'g', 'h'}) && numel(inputs) == 2;
  elseif ismember(name, {'mlbsuite', 'cec10_cop'})
    yes = numel(outputs) <= 3 && (numel(inputs) == 4 || ismember('varargin', inputs));
  elseif strcmp(name, 'cec20_func') && (has_cal_par || numel(outputs) > 1)
    % Beside Cal_par, a copy with one output is a real-world problem with a penalty added.
    yes = numel(outputs) == 3 && numel(inputs) == 2;
  else
    yes = numel(outputs) == 1 && (numel(inputs) == 2 || ismember('varargin', inputs));
  end
end

% Some entries keep their algorithm's parameters in Cal_par. Early releases have no gn and hn.
function yes = has_organisers_fields(code, structure)
  fields = regexp(code, ['\<' structure '\.(\w+)'], 'tokens');
  yes = isequal(setdiff([{}, fields{:}], {'gn', 'hn'}), {'g', 'h', 'n', 'xmax', 'xmin'});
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
