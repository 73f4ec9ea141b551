autocmd BufRead,BufNewFile *.ortho setfiletype ortho
