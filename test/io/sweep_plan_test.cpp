#include "io/case/sweep_plan.hpp"

#include <gmock/gmock.h>

#include "io/output/sweep_record.hpp"
#include "test/support/files.hpp"

namespace bowshock {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

SweepPlan plan_in(const std::string& text) {
  const test::ScratchDirectory scratch(MPI_COMM_SELF);
  test::write_file(scratch / "flight.csv", text);
  return read_sweep_table(scratch / "flight.csv");
}

TEST(SweepTable, ReadsTheSameHoweverASpreadsheetSavedIt) {
  for (const char* text :
       {"time,freestream.altitude,freestream.mach\n0,70000,20\n12.5,65000,18.5\n",
        "\xef\xbb\xbfTime (s);Altitude [m];Mach;\r\n0;70000;20;\r\n12,5;65000;18,5;\r\n;;;\r\n",
        "Entry 2 (nominal),,\n\ntime,altitude,Notes,mach\n0,70000,start,20\n12.5,65000,,18.5\n",
        "sep=,\n\"time\",\"altitude\",\"mach\"\r0, 70000, 20\r\"12,5\",65000,\"18,5\"",
        "# Entry\naltitude\ttime\tmach\n70000\t0\t20\n\n65000\t1.25E+01\t18.5\n"}) {
    const SweepPlan plan = plan_in(text);
    ASSERT_EQ(plan.rows.size(), 2U) << text;
    EXPECT_THAT(plan.settings_of(plan.rows[1]),
                ElementsAre("freestream.altitude=65000", "freestream.mach=18.5"));
    EXPECT_EQ(plan.rows[1].time, 12.5);
  }
}

TEST(SweepTable, KeepsTheHeadingOfALoneColumnOfLists) {
  const SweepPlan plan = plan_in("velocity\n[5000, 0]\n[4000, 100]\n");
  ASSERT_EQ(plan.rows.size(), 2U);
  EXPECT_THAT(plan.settings_of(plan.rows[1]), ElementsAre("freestream.velocity=[4000, 100]"));
}

TEST(SweepTable, RefusesWhatItWouldMisread) {
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"altitude (km),mach\n70,20", "line 1: the column 'altitude (km)' must be in m"},
           {"altitude,mach\n\"70,000\",20", "line 2: '70,000' may have a mark"},
           {"altitude;mach\n70.000;20,5", "thousands"},
           {"altitude,mach\n70000,20\n,18", "line 3: this row needs a value in each"},
           {"altitude,mach\n70000,20,5", "and no more"},
           {"time,mach\n1,20\n1,18", "must rise"},
           {"70000,20\n", "a key at the head"},
           {"mach,Mach\n1,2", "two columns"},
           {"mach\n", "a row for each run"}}) {
    EXPECT_THAT(test::refusal([&text = text] { plan_in(text); }), HasSubstr(cause));
  }
}

TEST(SweepRecord, SumsTheHeatLoadUntilARunFails) {
  const SweepPlan plan = plan_in("time,mach\n0,1\n10,=2\n30,-3\n40,4\n50,5");
  SweepRecord sweep(plan);
  Case setup;
  setup.settings.boundaries.emplace_back().type = "isothermal-wall";
  for (const double peak : {100.0, 300.0, 200.0, 0.0, 100.0}) {
    RunRecord run;
    run.outcome.status = peak > 0.0 ? Status::converged : Status::stopped;
    run.boundaries.emplace_back().peak = PeakHeatFlux{peak, {}, 0.01 * peak};
    sweep.add(run, setup);
  }
  EXPECT_EQ(sweep.rows()[2].heat_load, 7000.0);
  EXPECT_EQ(sweep.rows()[2].heat_load_error, 70.0);
  EXPECT_FALSE(sweep.rows()[4].heat_load);
  EXPECT_THAT(sweep.table(), testing::AllOf(HasSubstr("\n10,'=2,"), HasSubstr("\n30,-3,")));
}

}  // namespace
}  // namespace bowshock
