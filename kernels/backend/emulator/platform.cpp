#include "kernels/backend/platform.hpp"

#include <unistd.h>

#include <cstdlib>

#include "kernels/backend/emulator/teams.hpp"
#include "kernels/backend/traffic.hpp"

namespace bowshock {

emulator::Settings& emulator::settings() {
  static auto* const instance = [] {
    const auto read = [](const char* name, const char* absent) {
      const char* value = std::getenv(name);
      return std::string(value != nullptr ? value : absent);
    };
    return new Settings{read("BOWSHOCK_EMULATOR_ORDER", "") == "reversed",
                        read("BOWSHOCK_EMULATOR_PROTECTION", "") != "pages",
                        std::atof(read("BOWSHOCK_EMULATOR_MEMORY_MB", "40960").c_str()) * (1 << 20),
                        read("BOWSHOCK_EMULATOR_FAULT", "")};
  }();
  return *instance;
}

namespace backend {

using emulator::settings;

int gpu_count() {
  if (settings().fault == "no-driver") throw DeviceError("the emulator was told to have none");
  return settings().fault == "no-gpu" ? 0 : 1;
}

void select_gpu(int /*index*/) {}

Gpu selected_gpu() {
  const bool is_other = settings().fault == "architecture";
  return {"Emulated GPU", std::to_string(getpid()), is_other ? "another" : built_architectures(),
          !is_other};
}

double free_gpu_bytes() { return settings().memory_bytes - emulator::allocated_device_bytes(); }

std::string built_architectures() { return "emulated"; }

void check_launches() {
  // Late enough to be in the middle of a solve.
  constexpr long failing_launch = 500;
  if (settings().fault == "kernel" && traffic().launches > failing_launch)
    throw DeviceError("a kernel failed on the GPU: the emulator was told to fail one");
}

bool is_running() { return false; }
void start() { emulator::catch_memory_faults(); }
void stop(bool /*is_ours*/) { free_workspace(); }

std::string name() { return "emulated GPU"; }
std::string kokkos_version() { return "none"; }

void push_region(const std::string& /*label*/) {}
void pop_region() {}

}  // namespace backend

int device_threads() { return 1 << 18; }

void wait_for_device() {
  ++traffic().waits;
  emulator::run_queue();
  backend::check_launches();
}

}  // namespace bowshock
