#pragma once

/// Compiles a function for several instruction sets. The loader selects the best one that the processor supports. That
/// needs the indirect functions of GCC on Linux.
#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__)
#define SGBEM_VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#define SGBEM_HAS_AVX512 __builtin_cpu_supports("avx512f")
#else
#define SGBEM_VECTORISED
#define SGBEM_HAS_AVX512 false
#endif
