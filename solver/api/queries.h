#pragma once

#include "solver/solve.h"

namespace sgbem {

/// Answers the property Query of SGBEMContact. Its first cell names the question, and the others are its arguments.
/// Throws if they are invalid.
Table answer(const Solution& solution, const Table& query, double cycle_period);

// What the queries of plane and solid models share. Each throws if its cell is invalid.

enum class Question { peak, stress, bodies };
Question question_of(const Table& query);

double query_number(const std::string& cell);
void append_numbers(Table& cells, std::initializer_list<double> numbers);

/// Returns the bodies that a cell names: by their number, as "body:2", or by a tag that lies on one body. Blank is all.
std::vector<int> queried_bodies(const std::vector<int>& numbers, const std::vector<std::string>& tags,
                                const std::function<int(int tag)>& body_with, const std::string& cell);

}  // namespace sgbem
