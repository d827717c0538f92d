// The module crowdcheck._native, which calls the jobs of app/. The rest of the package is written in Python.
#include <pybind11/stl.h>

#include <mutex>
#include <utility>

#include "app/planning/plan_stream.h"
#include "base/instruction_set.h"
#include "options/job_arguments.h"
#include "python/native/call.h"
#include "python/native/conversions.h"
#include "report/common/json_documents.h"

namespace crowdcheck::python {
namespace {

// Runs a job that returns an app::JobResult, and raises its failure, since Python cannot return a result as well.
template <typename Request, typename Result>
Result run_job(Call& call, Result (*job)(const Request&, app::JobContext&), Request request) {
  Result result = call.run([job, own = std::move(request)](app::JobContext& context) { return job(own, context); });
  result.rethrow_failure();
  return result;
}

void load(Call& call) {
  app::SceneRequest request = call.arguments<options::SceneArguments>().request;
  request.cache = call.scene_cache;
  call.run([request](app::JobContext& /*context*/) {
    Warnings given_at_each_use;
    return app::load_scene(request, given_at_each_use);
  });
}

py::object check(Call& call) {
  app::CheckRequest request = call.arguments<options::CheckArguments>().request;
  request.scene.cache = call.scene_cache;
  request.baseline.cache = call.baseline_cache;
  const app::CheckResult result = run_job(call, app::check, std::move(request));
  return python_document(result.is_sweep() ? report::json_document(result.report)
                                           : report::json_document(result.single()));
}

py::object monitor(Call& call) {
  app::MonitorRequest request = call.arguments<options::MonitorArguments>().request;
  request.scene_cache = call.scene_cache;
  return python_document(report::json_document(run_job(call, app::monitor, std::move(request)).report));
}

py::object groups(Call& call) {
  app::GroupsRequest request = call.arguments<options::GroupsArguments>().request;
  return python_document(report::json_document(run_job(call, app::groups, std::move(request)).report));
}

report::PredictReport forecast(Call& call, bool wants_occupancy) {
  app::PredictRequest request = call.arguments<options::PredictArguments>().request;
  request.scene.cache = call.scene_cache;
  request.occupancy = wants_occupancy;
  return run_job(call, app::predict, std::move(request)).report;
}

app::PlanRequest plan_request_of(const Call& call) {
  app::PlanRequest request = call.arguments<options::PlanArguments>().request;
  request.planner.scene_cache = call.scene_cache;
  return request;
}

py::object plan(Call& call) {
  return python_document(report::json_document(run_job(call, app::plan, plan_request_of(call)).report));
}

using CoordinatePair = std::pair<double, double>;

Vec2 vec2_of(CoordinatePair pair) { return {pair.first, pair.second}; }

class PlannerStream {
 public:
  explicit PlannerStream(Call& call)
      : shared_(call.run([request = plan_request_of(call)](app::JobContext& context) {
          return std::make_shared<SharedState>(request, context);
        })) {}

  py::object advise(double time, CoordinatePair at, std::optional<CoordinatePair> velocity, const py::object& goal,
                    const FloatArray& positions, const py::object& velocities, const py::object& ids,
                    std::optional<std::vector<std::string>> companions, bool reset) {
    app::SensorFrame frame = {
        time, vec2_of(at), {}, {}, seen_people_of(positions, velocities, ids), std::move(companions), reset};
    if (velocity) frame.velocity = vec2_of(*velocity);
    if (py::isinstance<py::bytes>(goal)) {
      frame.goal = goal.cast<std::string>();
    } else if (!goal.is_none()) {
      frame.goal = vec2_of(goal.cast<CoordinatePair>());
    }
    const auto job = [shared = shared_, own = std::move(frame)](app::JobContext& /*context*/) {
      const std::scoped_lock lock(shared->mutex);
      return shared->stream.advise([&](std::span<const Zone> zones) { return app::view_of(own, zones); });
    };
    return python_document(report::json_document(std::make_shared<Call>()->run(job)));
  }

 private:
  // The work of an interrupted call may still hold this when the next call comes.
  struct SharedState {
    SharedState(const app::PlanRequest& request, app::JobContext& context) : stream(request, context) {}

    app::PlanStream stream;
    std::mutex mutex;
  };

  std::shared_ptr<SharedState> shared_;
};

void translate_error(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const Error& error) {
    PyErr_SetObject(py::module_::import("crowdcheck._error").attr("Error").ptr(), python_text(error.what()).ptr());
  }
}

void bind_call(py::module_& native) {
  py::class_<io::SceneCache, std::shared_ptr<io::SceneCache>>(native, "SceneCache")
      .def(py::init<>())
      .def("parse_count", &io::SceneCache::parse_count);
  py::class_<ColumnTable, std::shared_ptr<ColumnTable>>(native, "Table").def(py::init(&column_table_of));
  py::class_<Call, std::shared_ptr<Call>>(native, "Call")
      .def(py::init<>())
      .def("set_word", &Call::set<std::string>)
      .def("set_count", &Call::set<uint64_t>)
      .def("set_number", &Call::set<double>)
      .def("add_text",
           [](Call& call, const std::string& name, std::string text) {
             call.add_file(name, std::make_shared<const std::string>(std::move(text)));
           })
      .def("add_table", [](Call& call, const std::string& name,
                           std::shared_ptr<ColumnTable> table) { call.add_file(name, std::move(table)); })
      .def_readwrite("scene_cache", &Call::scene_cache)
      .def_readwrite("baseline_cache", &Call::baseline_cache)
      .def("warnings", [](const Call& call) {
        py::list list;
        for (const std::string& warning : call.warnings()) list.append(python_text(warning));
        return list;
      });
}

}  // namespace

PYBIND11_MODULE(_native, native) {
  py::register_local_exception_translator(translate_error);
  native.attr("version") = CROWDCHECK_VERSION;
  native.def("instruction_sets", available_instruction_sets);
  native.def("use_instruction_set", use_instruction_set);
  bind_call(native);
  native.def("load", load);
  native.def("check", check);
  native.def("monitor", monitor);
  native.def("groups", groups);
  native.def("futures", [](Call& call) { return futures_arrays(forecast(call, false)); });
  native.def("occupancy", [](Call& call) { return occupancy_arrays(forecast(call, true)); });
  native.def("plan", plan);
  py::class_<PlannerStream>(native, "Stream").def(py::init<Call&>()).def("advise", &PlannerStream::advise);
}

}  // namespace crowdcheck::python
