#pragma once

#include "tsslab/results/journal.hpp"
#include "tsslab/results/store.hpp"

namespace tsslab {

// Adds a journal's records to the store, and the journal itself as the last of its sources. `other` gets the records
// that mean nothing to a store. Harmless on a results file that has the journal's runs already, as after a kill just
// before the journal's removal.
JournalScan replay_journal(File file, Store& store, const JournalReader::Visitor& other = {});

}  // namespace tsslab
