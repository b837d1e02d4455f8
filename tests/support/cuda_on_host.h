// Just enough of CUDA to compile the entry points with a host compiler, and to launch them a block at a time.
#include <cmath>
#include <cstring>
#include <string>
#include <type_traits>
#include <utility>

#define __global__
#define __device__
#define __forceinline__ inline

static thread_local struct { unsigned x; } blockIdx, blockDim, threadIdx;

inline float __int_as_float(int bits) { float value; std::memcpy(&value, &bits, 4); return value; }
inline int __float2int_rd(float value) { return (int)std::floor(value); }
inline int __ldg(const int* address) { return *address; }

// As NumPy spells it: "f4", or "*i8" for a pointer.
template <class T>
std::string type_code() {
  using Scalar = std::remove_pointer_t<T>;
  const char* kind = std::is_floating_point_v<Scalar> ? "f" : std::is_signed_v<Scalar> ? "i" : "u";
  return std::string(std::is_pointer_v<T> ? "*" : "") + kind + std::to_string(sizeof(Scalar)) + " ";
}

template <class... Arguments>
const char* signature(void (*)(Arguments...)) {
  static const std::string codes = (type_code<Arguments>() + ...);
  return codes.c_str();
}

// Arguments arrive as they do in cuLaunchKernel: an array of pointers to their bytes.
template <class... Arguments, size_t... I>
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
