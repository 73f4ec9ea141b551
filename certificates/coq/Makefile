# `make install` builds the library and the tactic, and puts them where Coq finds them.
.PHONY: all install test clean

all: Makefile.coq
	$(MAKE) -f Makefile.coq

install: all
	$(MAKE) -f Makefile.coq install

test: all
	coqc -R theories Ortho -I src test/Suite.v

clean: Makefile.coq
	$(MAKE) -f Makefile.coq cleanall

Makefile.coq: _CoqProject
	coq_makefile -f _CoqProject -o $@
