#pragma once

#include <string>

// Finding, starting and stopping what runs the kernels.

namespace bowshock::backend {

struct Gpu {
  std::string name;
  /// The same in every process that sees this GPU.
  std::string identity;
  /// As the compiler names it.
  std::string architecture;
  bool runs_our_kernels = true;
};

/// The GPUs that this process sees; zero in a build for CPUs. Throws DeviceError without a driver.
int gpu_count();
/// Makes one of them this process's own. Throws DeviceError if it cannot be used.
void select_gpu(int index);
Gpu selected_gpu();
/// On the selected GPU.
double free_gpu_bytes();
/// Those that the kernels were compiled for, if the compiler tells.
std::string built_architectures();

/// Whether the caller's own program has started Kokkos already.
bool is_running();
void start();
/// Frees what the launchers keep, and stops Kokkos too if `start` started it.
void stop(bool is_ours);

std::string name();
std::string kokkos_version();

/// For Kokkos Tools, and through them a GPU's profiler.
void push_region(const std::string& label);
void pop_region();

}  // namespace bowshock::backend
