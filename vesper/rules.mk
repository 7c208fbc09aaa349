CORE_SOURCES := $(wildcard vesper/core/*.c)
SHIPPED_SOURCE := $(BUILD)/share/vesper/vesper/core/shipped_profiles.c
# vesper/estimate.h is public too, but labs and emulators have no use for a copy.
ESTIMATE_SOURCES := vesper/workload/estimate.c vesper/workload/estimator.c
CORE_OBJECTS := $(call objects,$(CORE_SOURCES) $(ESTIMATE_SOURCES) $(SHIPPED_SOURCE))
TOOL_SOURCES := $(wildcard $(addsuffix /*.c,vesper/support vesper/report vesper/workload vesper/profiler))
CLI_SOURCES := $(wildcard vesper/cli/*.c)

CORE_LIB := $(BUILD)/libvesper.a
TOOL_LIB := $(BUILD)/libvesper-tools.a
LIBS += -lnlopt

# The core sees libc alone, and links into QEMU's module.
$(CORE_OBJECTS): HOSTED_FLAGS := -fPIC -Ivesper/core

$(SHIPPED_SOURCE): vesper/core/embed-profiles.sh $(wildcard profiles profiles/*.profile)
	@mkdir -p $(@D)
	sh $< $(sort $(wildcard profiles/*.profile)) >$@

$(CORE_LIB): $(CORE_OBJECTS)
$(TOOL_LIB): $(call objects,$(filter-out $(ESTIMATE_SOURCES),$(TOOL_SOURCES)))

$(BUILD)/vesper: $(call objects,$(CLI_SOURCES)) $(TOOL_LIB) $(CORE_LIB)
	$(LINK)

PROGRAMS += $(CORE_LIB) $(if $(CLI_SOURCES),$(BUILD)/vesper)
ARCHIVES := $(TOOL_LIB) $(CORE_LIB)
# Lab folders, Nachos trees and QEMU trees each get a copy of the core.
SHARE += $(CORE_SOURCES) $(wildcard vesper/core/*.h vesper/include/vesper/*.h profiles/*.profile)
