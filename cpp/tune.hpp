#pragma once
#include <cstdio>
#include <cstdlib>
#define TUNE(name, value)                                                                 \
  ([] {                                                                                   \
    static const double v = std::getenv(#name) ? std::atof(std::getenv(#name)) : (value); \
    return v;                                                                             \
  }())
inline long& STAT(int i) {
  static long s[8];
  return s[i];
}
