#include "call.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>

#include <cstring>

namespace sumforge::python {
namespace {

// Through bytes, since Python limits the digits that it will convert.
Count to_count(nb::handle number) {
  std::vector<std::uint64_t> words(nb::cast<std::size_t>(number.attr("bit_length")()) / 64 + 1);
  const auto bytes = nb::cast<nb::bytes>(number.attr("to_bytes")(8 * words.size(), "little"));
  std::memcpy(words.data(), bytes.c_str(), bytes.size());
  return Count(words);
}

}  // namespace

nb::object to_int(const Count& count) {
  if (const auto small = count.to_uint64()) return nb::int_(*small);
  const nb::bytes bytes(count.words().data(), count.words().size_bytes());
  return nb::int_(0).attr("from_bytes")(bytes, "little");
}

Call::Call(nb::handle settings)
    : settings_(nb::borrow(settings)), handed_over_(settings.attr("outcome")) {
  options_.stats = &outcome_.stats;
  options_.on_nearest = [this](const Nearest& nearest) { outcome_.nearest = nearest; };
  options_.algorithm = nb::cast<std::string>(settings.attr("algorithm"));
  const auto plan = nb::cast<nb::bytes>(settings.attr("plan"));
  options_.plan.assign(plan.c_str(), plan.size());
  options_.skip = to_count(settings.attr("skip"));
  if (!settings.attr("limit").is_none()) options_.limit = to_count(settings.attr("limit"));
  options_.shard = {nb::cast<std::uint64_t>(settings.attr("shard")[0]),
                    nb::cast<std::uint64_t>(settings.attr("shard")[1])};
  options_.ordered = nb::cast<bool>(settings.attr("ordered"));
  options_.threads = nb::cast<unsigned>(settings.attr("threads"));
  options_.memory = nb::cast<std::uint64_t>(settings.attr("memory"));
  if (!settings.attr("time_limit").is_none())
    options_.time_limit.emplace(nb::cast<double>(settings.attr("time_limit")));

  // The library copies these without the GIL, so they hold no reference of their own.
  options_.on_progress = [settings](const Progress& progress) {
    const GilHeld held;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    call_method(settings, "report", progress.subsets, progress.fraction, progress.seconds);
  };
  options_.on_notice = [settings](std::string_view message) {
    const GilHeld held;
    call_method(settings, "warn", message);
  };
}

void Call::hand_over() noexcept {
  if (!outcome_.stats.simd.empty())
    *nb::inst_ptr<Outcome>(handed_over_) = std::exchange(outcome_, {});
}

}  // namespace sumforge::python
