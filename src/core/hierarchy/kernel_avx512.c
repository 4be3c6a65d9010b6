/* The loops of kernel_body.h for AVX-512. */
#ifdef __x86_64__
#include "core/base/lanes_avx512.h"
#include "kernel_body.h"
#endif
