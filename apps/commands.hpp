#pragma once

#include "apps/command.hpp"

// Each adds one subcommand, and is defined in the file of that name.

namespace bowshock {

void add_run(Command& program);
void add_check(Command& program);
void add_init(Command& program);
void add_sweep(Command& program);
void add_mesh(Command& program);
void add_verify(Command& program);
void add_bench(Command& program);

}  // namespace bowshock
