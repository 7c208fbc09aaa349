// This folder is a small stand-in for C++ Nachos: the names and types that its
// disk depends on, a clock, and a kernel that obeys a script. HOST_MAJOR is 3 or 4.
#ifndef HOST_UTILITY_H
#define HOST_UTILITY_H

#ifndef HOST_MAJOR
#define HOST_MAJOR 3
#endif
#ifndef HOST_ARGUMENT
#define HOST_ARGUMENT long
#endif

typedef void (*VoidFunctionPtr)(HOST_ARGUMENT argument);

// Names that Nachos takes, and that the drop-in must therefore leave alone.
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define TRUE 1
#define FALSE 0
void Read(int file, char *buffer, int bytes);
void Close(int file);
void Abort();

#endif
