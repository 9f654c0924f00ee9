#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "core/choices.hpp"

namespace bowshock {

/// All that the control of a steady solve has learnt, so that a restart takes the same steps. A
/// checkpoint stores the members in this order, so new ones go last.
struct Memo {
  /// A Start, and how many of the plan's have been begun.
  double start = 0.0;
  double earlier_starts = 0.0;

  // Of the present stage; `steps` is zero until it has taken one.
  double steps = 0.0;
  double goal = 0.0;
  double is_over = 0.0;
  /// The residual when it last fell markedly, and the step at which it did.
  double milestone = 0.0;
  double milestone_step = 0.0;

  // Of the StepControl.
  double cfl = 0.0;
  double caution = 1.0;
  double blur = 0.0;
  double is_calm = 0.0;
  double repairs = 0.0;
  double held_steps = 0.0;
  double held_last = 0.0;
  /// A running geometric mean.
  double usual_cfl = 1e3;
  /// Of the last step; see StepOutcome. Zero if it was cut short, since then the direction matters.
  double growth = 0.0;

  /// Of the NewtonSystem.
  double wants_two_levels = 0.0;
  /// Of the StepControl: the stage began with long steps.
  double is_bold = 0.0;
  /// The last step took a first guess to its goal. The next stage begins with that knowledge.
  double has_settled = 0.0;

  void forget_stage() {
    Memo next{start, earlier_starts};
    next.has_settled = has_settled;
    *this = next;
  }

  [[nodiscard]] std::vector<double> numbers() const {
    std::vector<double> values;
    for (const auto member : members) values.push_back(this->*member);
    return values;
  }

  static Memo from(const std::vector<double>& values) {
    Memo memo;
    for (std::size_t k = 0; k < members.size() && k < values.size(); ++k)
      memo.*members[k] = values[k];
    // A checkpoint's checksum does not cover these.
    const bool is_sound = std::all_of(values.begin(), values.end(),
                                      [](double value) { return value >= 0.0 && value < 1e30; }) &&
                          memo.start <= static_cast<double>(Start::thick) &&
                          memo.earlier_starts < 100.0;
    return is_sound ? memo : Memo();
  }

  static constexpr std::array members{&Memo::start,
                                      &Memo::earlier_starts,
                                      &Memo::steps,
                                      &Memo::goal,
                                      &Memo::is_over,
                                      &Memo::milestone,
                                      &Memo::milestone_step,
                                      &Memo::cfl,
                                      &Memo::caution,
                                      &Memo::blur,
                                      &Memo::is_calm,
                                      &Memo::repairs,
                                      &Memo::held_steps,
                                      &Memo::held_last,
                                      &Memo::usual_cfl,
                                      &Memo::growth,
                                      &Memo::wants_two_levels,
                                      &Memo::is_bold,
                                      &Memo::has_settled};
};

}  // namespace bowshock
