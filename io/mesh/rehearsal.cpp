#include "io/mesh/rehearsal.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>

namespace bowshock {
namespace {

[[noreturn]] void rehearse(const std::function<void()>& work, unsigned seconds) {
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
  for (const int fatal : {SIGSEGV, SIGBUS, SIGFPE, SIGABRT, SIGALRM}) std::signal(fatal, SIG_DFL);
  const rlimit none{0, 0};
  setrlimit(RLIMIT_CORE, &none);
  // The handlers that the original process has registered are not ours to run.
  std::atexit([] { _exit(EXIT_FAILURE); });
  alarm(seconds);
  try {
    work();
  } catch (...) {
    _exit(EXIT_SUCCESS);
  }
  _exit(EXIT_SUCCESS);
}

}  // namespace

bool survives_rehearsal(const std::function<void()>& work, unsigned seconds) {
  const pid_t copy = fork();
  if (copy < 0) return true;
  if (copy == 0) rehearse(work, seconds);
  int status = 0;
  while (waitpid(copy, &status, 0) < 0 && errno == EINTR) {
  }
  return status == 0;
}

}  // namespace bowshock
