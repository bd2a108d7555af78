local function place(row, size, cols, ups, downs)
  if row == size then return 1 end
  local found = 0
  for c = 1, size do
    if cols[c] == 0 and ups[row + c] == 0 and downs[row - c + size + 1] == 0 then
      cols[c] = 1; ups[row + c] = 1; downs[row - c + size + 1] = 1
      found = found + place(row + 1, size, cols, ups, downs)
      cols[c] = 0; ups[row + c] = 0; downs[row - c + size + 1] = 0
    end
  end
  return found
end
local n = io.read("*n")
local a, b, d = {}, {}, {}
for i = 1, 2 * n do a[i] = 0; b[i] = 0; d[i] = 0 end
print(place(0, n, a, b, d))
