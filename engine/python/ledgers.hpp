// The part of sumforge._core that reads files and matches targets.
#pragma once

#include "call.hpp"

namespace sumforge::python {

using Texts = std::vector<std::string>;
using WholeEnds = std::pair<std::optional<std::int64_t>, std::optional<std::int64_t>>;
/// A GroupLimit passes to and from Python as these.
using GroupParts = std::tuple<Texts, WholeEnds, std::vector<std::pair<std::string, WholeEnds>>>;

nb::list texts_of(const std::vector<Decimal>& values);
/// Errors name the value's place, after `what`.
std::vector<Decimal> amounts_of(const std::vector<std::string>& texts, const std::string& what);

void define_ledgers(nb::module_& module);

}  // namespace sumforge::python
