# `make install` builds the library and the tactic, and puts them where Coq finds them.
.PHONY: all install test clean

# Ortho.MathComp is built if MathComp is installed. `make MATHCOMP=` leaves it out.
MATHCOMP := $(shell echo 'From mathcomp Require ssreflect.' | coqtop -quiet 2>&1 | grep -q Error || echo .mathcomp)
VERSION := $(basename $(firstword $(shell coqc --print-version)))
COQ := $(MAKE) -f Makefile.coq$(MATHCOMP)

all: Makefile.coq$(MATHCOMP)
	$(if $(MATHCOMP),,@echo 'MathComp is not used, so Ortho.MathComp is not built.')
	+$(COQ)

install: all
	+$(COQ) install

test: all
	for file in $(filter-out $(if $(MATHCOMP),,test/MathComp.v),$(wildcard test/*.v)); do \
	  coqc -Q theories Ortho -I src $$file || exit; done

clean: Makefile.coq$(MATHCOMP)
	+$(COQ) cleanall

src/compat.ml: $(wildcard compat/$(VERSION).ml)
	$(if $^,,$(error The tactic needs one of these versions of Coq, and not $(VERSION): $(basename $(notdir $(wildcard compat/*)))))
	cp $^ $@

Makefile.coq$(MATHCOMP): _CoqProject src/compat.ml
	coq_makefile -f _CoqProject $(if $(MATHCOMP),theories/MathComp.v) -o $@
