// Preloaded into a program, this holds it in the middle of a save, and says so.
#include <unistd.h>

#include <cstdio>

extern "C" int fsync(int /*descriptor*/) {
  std::fputs("stuck\n", stderr);
  for (;;) pause();
}
