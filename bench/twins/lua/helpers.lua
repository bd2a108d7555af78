local seed = 1
local function abs(x) if x < 0 then return -x end return x end
local function min(x, y) if x < y then return x else return y end end
local function max(x, y) if x > y then return x else return y end end
local function clamp(x, low, high) return min(max(x, low), high) end
local function random(bound) seed = seed * 48271 % 2147483647; return seed % bound end
local n = io.read("*n")
local px, py, total = 0, 0, 0
for _ = 1, n do
  px = clamp(px + random(7) - 3, -100, 100)
  py = clamp(py + random(7) - 3, -100, 100)
  total = total + max(abs(px), abs(py))
end
print(total)
