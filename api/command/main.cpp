#include <cstdio>

#include "dgcc/dgcc.h"

int main() { std::printf("dgcc %s\n", dgcc::version().c_str()); }
