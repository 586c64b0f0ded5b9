#include "ledgers.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

namespace sumforge::python {
namespace {

/// Amounts, groups and days since 1970.
using Side = std::tuple<Texts, Texts, std::vector<std::int32_t>>;

// Calls `read` without the GIL, and returns the parts of the list that it gives.
template <class Read>
nb::tuple parts_read_by(Read read) {
  const ValueList list = [&] {
    const GilReleased released;
    return read();
  }();
  const auto text = [](const std::optional<Decimal>& end) {
    return end ? std::optional(end->to_string()) : std::nullopt;
  };
  nb::list also;
  for (const auto& [values, sum] : list.also)
    also.append(nb::make_tuple(texts_of(values), text(sum.min), text(sum.max)));
  std::vector<GroupParts> each;
  for (const auto& [groups, members, exceptions] : list.each) {
    auto& own = std::get<2>(each.emplace_back(GroupParts{groups, {members.min, members.max}, {}}));
    for (const auto& [name, range] : exceptions)
      own.emplace_back(name, WholeEnds{range.min, range.max});
  }
  return nb::make_tuple(texts_of(list.values), list.ids, list.notices, list.repeats, also, each,
                        texts_of(list.scores));
}

nb::tuple values_in(const nb::bytes& bytes, const Reading& reading) {
  const std::string_view file(bytes.c_str(), bytes.size());
  return parts_read_by([&] { return read_values(file, reading); });
}

nb::tuple values_from(const Reading& reading, int descriptor) {
  return parts_read_by([&] { return read_values_from(descriptor, reading); });
}

ValueList list_of(const Side& side, const std::string& what) {
  const auto& [amounts, groups, dates] = side;
  ValueList list{.values = amounts_of(amounts, what), .groups = groups};
  for (const std::int32_t date : dates) list.dates.emplace_back(std::chrono::days(date));
  return list;
}

nb::list matches_of(const Side& items, const Side& targets, WholeEnds length,
                    const std::string& tolerance, const std::string& deviations, WholeEnds days,
                    nb::handle settings) {
  const MatchQuery query{list_of(items, "item"),        list_of(targets, "target"),
                         {length.first, length.second}, read_amount(tolerance, '.'),
                         {days.first, days.second},     read_deviations(deviations, '.')};
  nb::list matches;
  for (const Match& found :
       Call(settings).run([&](const Options& options) { return match(query, options); }))
    matches.append(nb::make_tuple(found.items, name_of(found.status)));
  return matches;
}

}  // namespace

nb::list texts_of(const std::vector<Decimal>& values) {
  nb::list texts;
  for (const Decimal& value : values) texts.append(value.to_string());
  return texts;
}

std::vector<Decimal> amounts_of(const std::vector<std::string>& texts, const std::string& what) {
  std::vector<Decimal> amounts;
  for (const std::string& text : texts) {
    try {
      amounts.push_back(read_amount(text, '.'));
    } catch (const Error& error) {
      throw Error(error.kind(),
                  what + ' ' + std::to_string(amounts.size() + 1) + ": " + error.what());
    }
  }
  return amounts;
}

void define_ledgers(nb::module_& module) {
  nb::class_<Reading>(module, "Reading")
      .def(nb::init<>())
      .def_rw("column", &Reading::column)
      .def_rw("id_column", &Reading::id_column)
      .def_rw("decimal", &Reading::decimal)
      .def_rw("repeat_column", &Reading::repeat_column)
      .def_rw("where", &Reading::where)
      .def_rw("negate", &Reading::negate)
      .def_rw("also", &Reading::also)
      .def_rw("each", &Reading::each)
      .def_rw("score_column", &Reading::score_column)
      .def_rw("minus_column", &Reading::minus_column)
      .def_rw("sheet", &Reading::sheet)
      .def_rw("encoding", &Reading::encoding)
      .def_rw("date_order", &Reading::date_order)
      .def_rw("memory", &Reading::memory)
      .def("values_from", values_from);
  module.def("read_values", values_in);
  module.def("match", matches_of);
}

}  // namespace sumforge::python
