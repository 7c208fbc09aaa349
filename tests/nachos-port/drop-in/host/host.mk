# Becomes Makefile.common in a 3.4 tree, and build.linux/Makefile in a 4.0 one.
CC = g++
LD = $(CC)
CFLAGS = -std=c++98 -Wall -Werror -I../machine -DHOST_MAJOR=$(MAJOR) $(HOST)
OBJECTS = kernel.o system.o disk.o

nachos: $(OBJECTS)
	$(LD) $(OBJECTS) $(LDFLAGS) -o $@

%.o: ../machine/%.cc ../machine/disk.h
	$(CC) $(CFLAGS) -c $<

# Nachos sets this after the rules, in Makefile.dep.
LDFLAGS =
