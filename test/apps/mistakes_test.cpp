#include "test/apps/program.hpp"

namespace bowshock::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;
using testing::Not;

struct Mistake {
  std::string name;
  std::string example;
  Arguments options;
  std::string code;
  /// The message names it.
  std::string place;
};

const std::vector<Mistake> mistakes{
    {"SmallDomain", "sphere", {"freestream.mach=2"}, "shock-at-inflow", "\"inflow\""},
    {"SmallFarField",
     "sphere",
     {"freestream.mach=1.5", "boundary.inflow.type=far-field"},
     "shock-at-inflow",
     "\"inflow\""},
    {"SlowOutlet",
     "wedge",
     {"freestream.mach=0.5", "boundary.inflow.type=far-field"},
     "subsonic-outflow",
     "\"outflow\""},
    {"NoWayOut",
     "nozzle",
     {"boundary.outlet.type=slip-wall"},
     "blocked-outflow",
     "lets the gas out"},
    {"WallForAnOutlet",
     "wedge",
     {"boundary.outflow.type=slip-wall"},
     "shock-at-inflow",
     "\"inflow\""},
    {"NoWayIn", "re40", {"boundary.farfield.type=supersonic-outlet"}, "no-inflow", "brings gas in"},
    {"Backwards", "nozzle", {"boundary.outlet.pressure=5.2e5"}, "backflow", "\"outlet\""},
    {"HalfABodyAtIncidence",
     "wedge",
     {"freestream.angle_of_attack=3"},
     "stream-through-symmetry",
     "at 3 degrees"},
    {"LooseTolerance", "sphere", {"solver.tolerance=0.1"}, "loads-unsettled", "\"wall\""},
    {"LineInMillimetres", "nozzle", {"line.axis.to=[100, 0]"}, "line-outside-mesh", "\"axis\""}};

struct CommonMistake : ProgramTest, testing::WithParamInterface<Mistake> {};

INSTANTIATE_TEST_SUITE_P(Checks, CommonMistake, testing::ValuesIn(mistakes),
                         [](const auto& info) { return info.param.name; });

TEST_P(CommonMistake, IsNamedWithItsPlace) {
  const Mistake& mistake = GetParam();
  init(mistake.example);
  Arguments options{"scheme.order=1", "solver.max_iterations=80"};
  options.insert(options.end(), mistake.options.begin(), mistake.options.end());
  const Ending ending = bowshock(run_into("out", options), 2);
  EXPECT_THAT(warnings("out"), Contains(mistake.code)) << ending.output;
  EXPECT_THAT(ending.output, AllOf(HasSubstr(mistake.place), Not(HasSubstr("nan"))));
}

using Failure = ProgramTest;

TEST_F(Failure, StopsByItselfAndSaysWhereAndWhatWasTried) {
  init("nozzle");
  // A source that fills a closed vessel leaves it no steady state.
  const Ending ending =
      bowshock(run_into("out", {"scheme.order=1", "source.density=100", "source.energy=2e7",
                                "boundary.outlet.type=slip-wall", "boundary.inlet.type=slip-wall",
                                "initial.pressure=1e5", "initial.temperature=300"}));
  EXPECT_THAT(ending.status, testing::AnyOf(3, 4));
  EXPECT_THAT(ending.output,
              AllOf(HasSubstr("the residual is largest at ("), Not(HasSubstr("nan"))));
  EXPECT_LT(summary("out", "/iterations"), 400);
}

TEST_F(Failure, AtTheIterationLimitPointsToTheRestart) {
  init("wedge");
  EXPECT_THAT(solve("out", {"solver.max_iterations=4"}, 2, 3),
              AllOf(HasSubstr("the residual is largest at ("), HasSubstr("--restart")));
  EXPECT_THAT(warnings("out"), Contains("unconverged"));
  EXPECT_THAT(read_file(scratch / "out/solution.pvtu"), HasSubstr("\"residual\""));
}

}  // namespace
}  // namespace bowshock::test
