-- The global variables that a script sees.
--
-- A script gets Lua's own functions wherever it can. A function is changed only so that a run repeats by its seed:
-- nothing may depend on an address or on the clock, and long work must be counted (see work.rs).
-- tests/real_lua.rs compares each changed function with the real one.
local host = ...

-- Lua names a function in an error message by the variable that holds it, so these keep their own names.
local concat, insert, move, remove, sort = table.concat, table.insert, table.move, table.remove, table.sort
local find, format, rep, unpack = string.find, string.format, string.rep, table.unpack

local function is_list(value)
  return type(value) == "table" or type(value) == "userdata"
end

-- Functions whose work is counted. Each is Lua's own, which also checks the arguments. ----------------------------

local SMALL_WORK = 30
local WORK_TO_CONCAT_AN_ITEM = 20
local MAX_RESULTS = 1000000

local function charge(work)
  if work > SMALL_WORK then host.charge(work) end
end

-- An argument as a float, so that sums of arguments cannot overflow.
local function number_or(argument, default)
  return (math.tointeger(argument) or default) + 0.0
end

local function length_of(list)
  return is_list(list) and #list or 0
end

local function count_in_range(list, first, last)
  return number_or(last, length_of(list)) - number_or(first, 1) + 1
end

-- Inserting or removing an item moves all the items after it.
local function charge_for_shift(list, position)
  if number_or(position, 0) >= 1 then charge(count_in_range(list, position)) end
end

function table.insert(...)
  if select("#", ...) == 3 then charge_for_shift(...) end
  insert(...)
end

function table.remove(...)
  if select("#", ...) >= 2 then charge_for_shift(...) end
  return (remove(...))
end

function table.move(...)
  local list, first, last = ...
  charge(count_in_range(list, first, last))
  return (move(...))
end

function table.unpack(...)
  local count = count_in_range(...)
  -- Lua itself refuses more results than this.
  if count <= MAX_RESULTS then charge(count) end
  return unpack(...)
end

function table.concat(...)
  local list, _, first, last = ...
  local text = concat(...)
  charge(WORK_TO_CONCAT_AN_ITEM * count_in_range(list, first, last) + #text / 16)
  return text
end

function string.rep(...)
  local _, count = ...
  charge(number_or(count, 0))
  local text = rep(...)
  charge(#text / 16)
  return text
end

-- Functions that would show an address. ---------------------------------------------------------------------------

local function has_address(value)
  return type(value) == "table" or type(value) == "function"
end

local function tostring_without_address(...)
  local value = ...
  if has_address(value) then return type(value) end
  return (tostring(...))
end

local function print_to_host(...)
  local values = table.pack(...)
  for index = 1, values.n do values[index] = tostring_without_address(values[index]) end
  host.print(table.concat(values, " "))
end

function string.format(...)
  local arguments = table.pack(...)
  local pattern = arguments[1]
  local position = 1
  local index = 1
  while type(pattern) == "string" do
    local _, last, letter = find(pattern, "%%[-+ #.%d]*(.?)", position)
    if not last then break end
    if letter == "p" then error("%p is not available to scripts") end
    if letter ~= "%" then index = index + 1 end
    if letter == "s" and has_address(arguments[index]) then arguments[index] = type(arguments[index]) end
    position = last + 1
  end
  local text = format(unpack(arguments, 1, arguments.n))
  charge(WORK_TO_CONCAT_AN_ITEM * arguments.n + #text)
  return text
end

-- Functions that would go through a table in an order that depends on addresses. ----------------------------------

local function next_item(list, index)
  if index < #list then return index + 1, list[index + 1] end
end

-- Lua's own `ipairs` reads one item past the end, which for a grid or the scores is an error.
local function ipairs_to_length(...)
  local list = ...
  if type(list) == "userdata" then return next_item, list, 0 end
  return ipairs(...)
end

local function sorted_pairs(...)
  local map = ...
  if type(map) == "userdata" then map = host.as_table(map) or map end
  if type(map) == "userdata" then return next_item, map, 0 end
  if type(map) ~= "table" then return pairs(...) end
  local keys = host.sorted_keys(map)
  local index = 0
  return function()
    -- The loop may have removed keys since it began.
    repeat index = index + 1 until keys[index] == nil or map[keys[index]] ~= nil
    local key = keys[index]
    if key == nil then return nil end
    return key, map[key]
  end
end

local function sorted_next(...)
  local map, previous = ...
  if type(map) ~= "table" then return next(...) end
  local key = host.next_key(map, previous)
  if key == nil then return nil end
  return key, map[key]
end

-- Functions that would use the clock. -----------------------------------------------------------------------------

math.random = host.random

local function less_than(a, b)
  return a < b
end

-- Merges the sorted ranges from `low` to before `middle`, and from `middle` to before `high`.
local function merge(from, to, low, middle, high, comes_before)
  local left = low
  local right = middle
  for index = low, high - 1 do
    if left < middle and (right == high or not comes_before(from[right], from[left])) then
      to[index] = from[left]
      left = left + 1
    else
      to[index] = from[right]
      right = right + 1
    end
  end
end

-- A merge sort, because Lua's quicksort can choose its pivots by the clock.
function table.sort(...)
  local list, comes_before = ...
  local has_valid_order = comes_before == nil or type(comes_before) == "function"
  if length_of(list) < 2 or not has_valid_order then
    -- There is nothing to sort, or Lua will raise its own error.
    sort(...)
    return
  end
  local count = #list
  local from = list
  local to = {}
  local width = 1
  while width < count do
    for low = 1, count, 2 * width do
      local middle = math.min(low + width, count + 1)
      local high = math.min(low + 2 * width, count + 1)
      merge(from, to, low, middle, high, comes_before or less_than)
    end
    from, to = to, from
    width = 2 * width
  end
  for index = 1, count do list[index] = from[index] end
end

-- Putting the global variables together. --------------------------------------------------------------------------

-- Takes some names out of a library, so that using one is a clear error. The result is a metatable. A table that
-- has it reads from the library, but keeps to itself whatever is written to it.
local function without(library, prefix, names)
  local is_absent = {}
  for _, name in ipairs(names) do
    library[name] = nil
    is_absent[name] = true
  end
  local function refuse(_, name)
    if is_absent[name] then error(prefix .. name .. " is not available to scripts") end
  end
  return { __index = setmetatable(library, { __index = refuse }) }
end

local string_library = without(string, "string.", {
  "dump", "find", "gmatch", "gsub", "match", "pack", "packsize", "unpack",
})
local math_library = without(math, "math.", { "randomseed" })
local table_library = without(table, "table.", {})
local base_library = without({
  _VERSION = _VERSION,
  assert = assert,
  error = error,
  ipairs = ipairs_to_length,
  next = sorted_next,
  pairs = sorted_pairs,
  parameter = host.parameter,
  print = print_to_host,
  rawequal = rawequal,
  rawlen = rawlen,
  select = select,
  tonumber = tonumber,
  tostring = tostring_without_address,
  type = type,
}, "", {
  "_G", "collectgarbage", "coroutine", "debug", "dofile", "getmetatable", "io", "load", "loadfile", "os", "package",
  "pcall", "rawget", "rawset", "require", "setmetatable", "utf8", "warn", "xpcall",
})

-- Runs a script with new global variables, and returns them.
return function(script)
  local globals = setmetatable({
    math = setmetatable({}, math_library),
    string = setmetatable({}, string_library),
    table = setmetatable({}, table_library),
  }, base_library)
  script(globals)
  return globals
end
