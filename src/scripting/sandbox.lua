-- The world that a script sees. It has no way out, nothing in it depends on an address or the clock, and
-- all that can take long is written in Lua, where the count of instructions can stop it.
local host = ...
local rep, format = string.rep, string.format

local function show(value)
  local kind = type(value)
  return (kind == "table" or kind == "function") and kind or tostring(value)
end

local function show_all(...)
  local values = table.pack(...)
  for at = 1, values.n do values[at] = show(values[at]) end
  return table.concat(values, " ")
end

local function less(a, b) return a < b end

-- A merge sort, as Lua's own picks its pivots by the clock.
local function sort(list, before)
  before = before or less
  local count, width, from, to = #list, 1, list, {}
  while width < count do
    for low = 1, count, 2 * width do
      local middle, high = math.min(low + width, count + 1), math.min(low + 2 * width, count + 1)
      local left, right = low, middle
      for at = low, high - 1 do
        if left < middle and (right == high or not before(from[right], from[left])) then
          to[at], left = from[left], left + 1
        else
          to[at], right = from[right], right + 1
        end
      end
    end
    from, to, width = to, from, 2 * width
  end
  for at = 1, count do list[at] = from[at] end
end

local function insert(list, ...)
  local at, value = ...
  if select("#", ...) == 1 then at, value = #list + 1, at end
  if at < 1 or at > #list + 1 then error("table.insert has no such position") end
  for later = #list, at, -1 do list[later + 1] = list[later] end
  list[at] = value
end

local function remove(list, at)
  local count = #list
  local value = list[at or count]
  for later = at or count, count do list[later] = list[later + 1] end
  return value
end

local function next_place(list, at)
  if at < #list then return at + 1, list[at + 1] end
end

local function in_order(list)
  if type(list) == "userdata" then return next_place, list, 0 end
  return ipairs(list)
end

local RANK = { number = 1, string = 2, boolean = 3 }

local function key_before(a, b)
  if type(a) ~= type(b) then return RANK[type(a)] < RANK[type(b)] end
  if type(a) == "boolean" then return b and not a end
  return a < b
end

local function ensure_ordered(key)
  if not RANK[type(key)] then error("pairs and next have an order only for numbers, strings and booleans as keys") end
end

local function by_key(map)
  if type(map) == "userdata" then return in_order(map) end
  local keys, at = {}, 0
  for key in pairs(map) do
    ensure_ordered(key)
    keys[#keys + 1] = key
  end
  sort(keys, key_before)
  return function()
    repeat at = at + 1 until keys[at] == nil or map[keys[at]] ~= nil
    if keys[at] ~= nil then return keys[at], map[keys[at]] end
  end
end

local function next_key(map, after)
  local found
  for key in pairs(map) do
    ensure_ordered(key)
    if (after == nil or key_before(after, key)) and (found == nil or key_before(key, found)) then found = key end
  end
  if found == nil then return nil end
  return found, map[found]
end

local function withhold(from, prefix, names)
  local is_withheld = {}
  for _, name in ipairs(names) do from[name], is_withheld[name] = nil, true end
  return { __index = setmetatable(from, { __index = function(_, name)
    if is_withheld[name] then error(prefix .. name .. " is not available to scripts") end
  end }) }
end

string.rep = function(text, count, separator)
  return #(text .. (separator or "")) == 0 and "" or rep(text, count, separator)
end
local find = string.find
string.format = function(pattern, ...)
  local values, at = table.pack(...), 1
  while true do
    local _, last, letter = find(pattern, "%%[-+ #.%d]*(.?)", at)
    if not last then break elseif letter == "p" then error("%p is not available to scripts") end
    at = last + 1
  end
  for at = 1, values.n do
    if type(values[at]) ~= "number" then values[at] = show(values[at]) end
  end
  return format(pattern, table.unpack(values, 1, values.n))
end
math.random, table.sort, table.insert, table.remove = host.random, sort, insert, remove

local strings = withhold(string, "string.", { "dump", "find", "gmatch", "gsub", "match", "pack", "packsize", "unpack" })
local maths = withhold(math, "math.", { "randomseed" })
local tables = withhold(table, "table.", { "move" })
local globals = withhold({
  ipairs = in_order, pairs = by_key, next = next_key, tonumber = tonumber, tostring = show, type = type,
  parameter = host.parameter,
  print = function(...) host.print(show_all(...)) end,
  error = function(message) error(show(message), 0) end,
  assert = function(holds, ...)
    if not holds then error(show(... or "an assertion failed"), 0) end
    return holds, ...
  end,
}, "", {
  "_G", "collectgarbage", "coroutine", "debug", "dofile", "getmetatable", "io", "load", "loadfile", "os", "package",
  "pcall", "rawget", "rawset", "require", "setmetatable", "xpcall",
})

-- Runs the script's top level in a new world, and returns that world.
return function(script)
  local world = setmetatable({
    math = setmetatable({}, maths), string = setmetatable({}, strings), table = setmetatable({}, tables),
  }, globals)
  script(world)
  return world
end
