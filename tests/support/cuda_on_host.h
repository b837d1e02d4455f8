// Just enough of CUDA to compile the entry points with a host compiler, and to launch them a block at a time.
// It avoids the large headers of C++, which would take longer to compile than a kernel.
#include <type_traits>
#include <utility>

#define __global__
#define __device__
#define __forceinline__ inline
#define fabsf __builtin_fabsf
#define fma __builtin_fma
#define fmaf __builtin_fmaf
#define rint __builtin_rint
#define rintf __builtin_rintf
#define sqrtf __builtin_sqrtf

static thread_local struct { unsigned x; } blockIdx, blockDim, threadIdx;

inline float __int_as_float(int bits) { float value; __builtin_memcpy(&value, &bits, 4); return value; }
inline int __float2int_rd(float value) { return (int)__builtin_floorf(value); }
inline int __ldg(const int* address) { return *address; }

struct __attribute__((may_alias)) int4 { int x, y, z, w; };
inline int4 __ldg(const int4* address) {
  if ((std::size_t)address % 16) __builtin_abort();  // a device stops with "misaligned address"
  return *address;
}

// As NumPy spells it: " f4 ", or "*i8 " for a pointer.
template <class T, class Scalar = std::remove_pointer_t<T>>
struct TypeCode {
  char text[4] = {std::is_pointer_v<T> ? '*' : ' ',
                  std::is_floating_point_v<Scalar> ? 'f' : std::is_signed_v<Scalar> ? 'i' : 'u', '0' + sizeof(Scalar), ' '};
};

template <class... Arguments>
const char* signature(void (*)(Arguments...)) {
  static char codes[4 * sizeof...(Arguments) + 1];
  int place = 0;
  (__builtin_memcpy(codes + 4 * place++, TypeCode<Arguments>{}.text, 4), ...);
  return codes;
}

// Arguments arrive as they do in cuLaunchKernel: an array of pointers to their bytes.
template <class... Arguments, std::size_t... I>
void call(void (*kernel)(Arguments...), void** bytes, std::index_sequence<I...>) {
  kernel(*static_cast<Arguments*>(bytes[I])...);
}

template <class... Arguments>
void run_block(void (*kernel)(Arguments...), unsigned block, unsigned threads, void** bytes) {
  blockIdx.x = block;
  blockDim.x = threads;
  for (threadIdx.x = 0; threadIdx.x < threads; ++threadIdx.x) call(kernel, bytes, std::index_sequence_for<Arguments...>{});
}

#define EXPORT(kernel)                                                        \
  extern "C" const char* kernel##_signature() { return signature(kernel); }   \
  extern "C" void kernel##_block(unsigned block, unsigned threads, void** bytes) { run_block(kernel, block, threads, bytes); }
