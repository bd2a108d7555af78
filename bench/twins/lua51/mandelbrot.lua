local floor = math.floor
local n = io.read("*n")
local total = 0
for row = 0, n - 1 do
  for col = 0, n - 1 do
    local cx, cy = floor(col * 12288 / n) - 8192, floor(row * 8192 / n) - 4096
    local x, y, xx, yy, i = 0, 0, 0, 0, 0
    while i < 200 and xx + yy <= 16384 do
      y = floor((x * y + 1073741824) / 2048) - 524288 + cy
      x = xx - yy + cx
      xx = floor(x * x / 4096)
      yy = floor(y * y / 4096)
      i = i + 1
    end
    total = total + i
  end
end
print(total)
