// From a ledger's rows to a list: which rows are items, and what each has.
#pragma once

#include "engine/reading/ledger/ledger.hpp"

namespace sumforge::engine {

ValueList values_in(const Ledger& ledger, const Reading& reading, ReadingBudget& budget);

}  // namespace sumforge::engine
