#include <cstdio>
#include <cstdlib>
#include <vector>

#include "kernels/backend/emulator/emulator.hpp"

namespace bowshock::emulator {
namespace {

struct Work {
  std::string label;
  std::function<void()> run;
};

/// It is never destroyed, since arrays that outlive `main` still empty it.
std::vector<Work>& queue() {
  static auto* const instance = new std::vector<Work>();
  return *instance;
}

const char* running = nullptr;

}  // namespace

void enqueue(const std::string& label, std::function<void()> work) {
  if (!settings().only_counts) queue().push_back({label, std::move(work)});
}

void run_queue() {
  if (queue().empty()) return;
  open_device_memory(true);
  for (const Work& work : queue()) {
    running = work.label.c_str();
    work.run();
  }
  running = nullptr;
  open_device_memory(false);
  queue().clear();
}

const char* running_kernel() { return running; }

void refuse(const char* who, const char* what, const char* array) {
  std::fprintf(stderr, "error: on the emulated GPU, %s %s%s\n", who, what, array);
  std::_Exit(EXIT_FAILURE);
}

}  // namespace bowshock::emulator
