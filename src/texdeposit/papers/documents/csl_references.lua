-- Leaves the data of the cited references in the metadata, for pandoc.py.

-- Metadata cannot hold numbers.
local function as_metadata(value)
  local kind = pandoc.utils.type(value)
  if kind == 'number' then return tostring(value) end
  if kind ~= 'table' and kind ~= 'List' then return value end
  local copy = {}
  for key, member in pairs(value) do copy[key] = as_metadata(member) end
  return copy
end

function Pandoc(document)
  document.meta['texdeposit-references'] = as_metadata(pandoc.utils.references(document))
  return document
end
