# make install     copy Vesper to $(DESTDIR)$(PREFIX); make uninstall takes it out again
# make dist        build/vesper-VERSION.tar.gz, the sources
# make deb         build/vesper_VERSION_ARCH.deb; OUT=folder puts either elsewhere

PREFIX ?= /usr/local
OUT = $(BUILD)
VERSION := $(shell sed -n 's/.*VESPER_VERSION "\(.*\)"/\1/p' vesper/include/vesper/version.h)

# By name, since the build tree may still hold files whose sources are gone.
INSTALLED = $(filter libexec/% share/%,$(patsubst $(BUILD)/%,%,$(PROGRAMS) $(SHIPPED_SOURCE))) \
            $(addprefix share/vesper/,$(sort $(SHARE)))
STAGE = stage=$$(mktemp -d) && trap 'rm -rf "$$stage"' EXIT && \
        sh packaging/stage.sh $(BUILD) $(VERSION) "$$stage" $(INSTALLED)

.PHONY: install uninstall dist deb

# Through the environment, so that a path may hold spaces and quotes.
install uninstall: export PREFIX := $(PREFIX)
install uninstall: export DESTDIR := $(DESTDIR)
dist deb: export OUT := $(OUT)

install: all
	@$(STAGE) && sh packaging/install.sh "$$stage"

uninstall:
	@sh packaging/install.sh --remove

dist:
	@sh packaging/dist.sh "$$OUT" vesper-$(VERSION)

deb: all
	@$(STAGE) && sh packaging/deb.sh "$$OUT" $(VERSION) "$$stage"
