-- Being on the 'runtimepath' is enough. A call of `setup` only changes the options.

if not vim.g.loaded_eland then
  require('eland').setup()
end
