// sumforge._core: the library with the GIL released. The package around it checks and converts
// the arguments.
#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "ledgers.hpp"
#include "listing.hpp"

namespace sumforge::python {
namespace {

using Positions = std::vector<std::uint32_t>;
template <class T>
using Ends = std::pair<std::optional<T>, std::optional<T>>;

Decimal amount(const std::string& text) { return read_amount(text, '.'); }

Range<Decimal> range_of(const Ends<std::string>& ends) {
  const auto end = [](const auto& text) {
    return text ? std::optional(amount(*text)) : std::nullopt;
  };
  return {end(ends.first), end(ends.second)};
}

template <class T>
T field(nb::handle arguments, const char* name) {
  return nb::cast<T>(arguments.attr(name));
}

std::optional<Decimal> amount_in(nb::handle arguments, const char* name) {
  const auto text = field<std::optional<std::string>>(arguments, name);
  return text ? std::optional(amount(*text)) : std::nullopt;
}

Range<std::int64_t> range_of(const Ends<std::int64_t>& ends) { return {ends.first, ends.second}; }

std::optional<Score> score_in(nb::handle arguments, const char* name) {
  const nb::object key = arguments.attr(name);
  if (key.is_none()) return std::nullopt;
  if (nb::isinstance<nb::str>(key))
    return nb::cast<std::string>(key) == "sum" ? Total::sum : Total::length;
  return amounts_of(nb::cast<Texts>(key), "score");
}

// `arguments` is the package's `Arguments`.
Query make_query(nb::handle arguments) {
  Query query{
      .n = field<std::uint32_t>(arguments, "n"),
      .values = amounts_of(field<Texts>(arguments, "values"), "value"),
      .sum = range_of(field<Ends<std::string>>(arguments, "sum")),
      .tolerance = amount(field<std::string>(arguments, "tolerance")),
      .length = range_of(field<Ends<std::int64_t>>(arguments, "length")),
      .include = field<Positions>(arguments, "include"),
      .exclude = field<Positions>(arguments, "exclude"),
      .distinct = field<bool>(arguments, "distinct"),
      .nearest = amount_in(arguments, "nearest"),
      .repeat = field<std::uint64_t>(arguments, "repeat"),
      .repeat_by_position = field<std::vector<std::uint64_t>>(arguments, "repeat_by_position"),
      .modulo = amount_in(arguments, "modulo"),
      .maximize = score_in(arguments, "maximize"),
      .minimize = score_in(arguments, "minimize"),
      .around = amount_in(arguments, "around"),
      .deviations = read_deviations(field<std::string>(arguments, "deviations"), '.')};
  for (const auto& [column, ends] :
       field<std::vector<std::pair<Texts, Ends<std::string>>>>(arguments, "also")) {
    const std::string what = "further sum " + std::to_string(query.also.size() + 1) + ": value";
    query.also.push_back({amounts_of(column, what), range_of(ends)});
  }
  for (const auto& [groups, members, exceptions] :
       field<std::vector<GroupParts>>(arguments, "each")) {
    GroupLimit& limit = query.each.emplace_back(GroupLimit{groups, range_of(members)});
    for (const auto& [name, own] : exceptions) limit.exceptions.emplace_back(name, range_of(own));
  }
  return query;
}

nb::object count_of(const Query& query, nb::handle settings) {
  return to_int(Call(settings).run([&](const Options& options) { return count(query, options); }));
}

nb::object rank_of(const Query& query, const Positions& positions, nb::handle settings) {
  return to_int(
      Call(settings).run([&](const Options& options) { return rank(query, positions, options); }));
}

bool has_subset(const Query& query, const Positions& positions, nb::handle settings) {
  return Call(settings).run(
      [&](const Options& options) { return contains(query, positions, options); });
}

nb::list field_pairs(const Query& query) {
  nb::list pairs;
  for (const Field field : fields_of(query))
    pairs.append(nb::make_tuple(field.first_bit, field.bits));
  return pairs;
}

// Rows go over in batches, since taking the GIL back can cost milliseconds.
nb::list rows_of(const Query& query, std::string_view keys, nb::handle settings) {
  nb::list rows;
  std::vector<Tally> batch;
  const auto hand_over = [&] {
    const GilHeld held;
    for (const Tally& tally : batch)
      rows.append(
          nb::make_tuple(tally.sum.to_string(), tally.length, tally.element, to_int(tally.count)));
    batch.clear();
  };
  Call(settings).run([&](const Options& options) {
    count_by(
        query, parse_keys(keys),
        [&](const Tally& tally) {
          batch.push_back(tally);
          constexpr std::size_t batch_size = 1 << 14;  // each takes the GIL once
          if (batch.size() == batch_size) hand_over();
        },
        options);
  });
  hand_over();
  return rows;
}

nb::list sample_of(const Query& query, std::uint64_t draws, std::optional<std::uint64_t> seed,
                   const nb::tuple& labels, nb::handle settings) {
  nb::list subsets;
  const TupleMaker make_tuples(query);
  const BlockSink keep = [&](const Block& block) {
    const GilHeld held;
    subsets.extend(make_tuples(block, labels));
  };
  Call(settings).run([&](const Options& options) {
    seed ? sample(query, draws, *seed, keep, options)
         : sample_unseeded(query, draws, keep, options);
  });
  return subsets;
}

Layout make_layout(std::string_view format, std::string_view show, std::vector<std::string> ids,
                   bool compress) {
  return {parse_format(format), parse_show(show), std::move(ids), compress};
}

std::uint64_t write_to(const Query& query, const std::filesystem::path& path, const Layout& layout,
                       bool resume, nb::handle settings) {
  return Call(settings).run([&](Options options) {
    options.resume = resume;
    return write_file(query, layout, path, options);
  });
}

std::string difference_of(const Query& query, const std::vector<std::filesystem::path>& paths,
                          const Layout& layout, nb::handle settings) {
  return Call(settings).run(
      [&](const Options& options) { return verify(query, layout, paths, options).difference; });
}

nb::tuple plan_of(const Query& query, const std::optional<std::filesystem::path>& path,
                  nb::handle settings) {
  const PlanReport report = Call(settings).run([&](const Options& options) {
    return path ? save_plan(query, *path, options) : describe_plan(query, options);
  });
  return nb::make_tuple(report.algorithm, report.seconds, report.bytes, report.matches,
                        report.text);
}

std::string bench(nb::handle settings) {
  return Call(settings).run(
      [](const Options& options) { return benchmark_json(run_benchmark(options)); });
}

// By the names of sumforge.Stats. None until the call has ended.
nb::object fields_of_stats(const Outcome& outcome) {
  const auto& [stats, nearest] = outcome;
  if (stats.simd.empty()) return nb::none();
  nb::dict fields;
  fields["algorithm"] = stats.algorithm;
  fields["threads"] = stats.threads;
  fields["simd"] = stats.simd;
  fields["subsets"] = to_int(stats.subsets);
  fields["explored"] = stats.explored;
  fields["seconds"] = stats.seconds;
  fields["layers_stored"] = stats.layers_stored;
  fields["resumed_from"] = stats.resumed_from;
  if (!stats.plan.empty()) fields["plan"] = stats.plan;
  fields["proved_subsets"] = stats.proved_subsets;
  if (stats.score_bound) fields["score_bound"] = stats.score_bound->to_string();
  if (nearest) {
    fields["nearest"] = texts_of(nearest->sums);
    fields["distance"] = nearest->distance.to_string();
    fields["proved"] = nearest->proved;
  }
  return fields;
}

void translate(const std::exception_ptr& failure, void* /*payload*/) {
  try {
    std::rethrow_exception(failure);
  } catch (const Error& error) {
    const std::array types{PyExc_ValueError, PyExc_MemoryError, PyExc_OSError, PyExc_TimeoutError,
                           PyExc_RuntimeError};
    PyErr_Format(types.at(static_cast<std::size_t>(error.kind())), "%s", error.what());
  }
}

void define(nb::module_& module) {
  nb::register_exception_translator(translate);
  nb::class_<Layout>(module, "Layout").def(nb::new_(&make_layout));
  nb::class_<Outcome>(module, "Outcome").def(nb::init<>()).def("fields", fields_of_stats);
  nb::class_<Query>(module, "Query")
      .def(nb::new_(&make_query))
      .def("fields", field_pairs)
      .def("count", count_of)
      .def("is_quick_to_count", is_quick_to_count)
      .def("rank", rank_of)
      .def("contains", has_subset)
      .def("rows", rows_of)
      .def("sample", sample_of, nb::arg(), nb::arg().none(), nb::arg(), nb::arg())
      .def("write", write_to)
      .def("plan", plan_of, nb::arg().none(), nb::arg())
      .def("difference", difference_of);
  const std::array<PyType_Slot, 2> collectable{
      {{Py_tp_traverse, reinterpret_cast<void*>(Listing::traverse)}}};
  nb::class_<Listing>(module, "Listing", nb::type_slots(collectable.data()))
      .def(nb::init<const Query&, nb::handle, const std::optional<std::filesystem::path>&>(),
           nb::arg("query"), nb::arg("settings"), nb::arg("stored") = nb::none())
      .def_prop_ro("words", &Listing::words)
      .def("tuples", &Listing::tuples)
      .def("fill", &Listing::fill, nb::arg("block").noconvert());
  define_ledgers(module);
  module.def("read_amount", [](const std::string& text) { return amount(text).to_string(); });
  module.def("maximal_subset", maximal_subset);
  module.def("minimal_subset", minimal_subset);
  module.def("bench", bench);
  module.def("algorithms", algorithms);
  module.def("version", version);
  module.attr("any_number") = any_number;
  module.attr("max_input_bytes") = max_input_bytes;
  module.attr("max_positions") = max_positions;
}

}  // namespace
}  // namespace sumforge::python

// NOLINTNEXTLINE: the macro's names and parameters are nanobind's
NB_MODULE(_core, module) {
  // A listing that is alive at exit is no leak.
  nanobind::set_leak_warnings(false);
  sumforge::python::define(module);
}
