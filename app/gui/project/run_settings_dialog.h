#pragma once

#include "project/run.h"

#include <QDialog>

class QCheckBox;
class QLabel;
class QLineEdit;

namespace espalier::gui {

/// Asks how the document is to be read, and whether Run and Export work on a PostgreSQL server.
class RunSettingsDialog : public QDialog {
    Q_OBJECT

public:
    RunSettingsDialog(const RunOptions& options, QWidget* parent);

    [[nodiscard]] RunOptions options() const;
    /// Stays open for a URL with a password, as the URL is kept in the settings.
    void accept() override;

private:
    QCheckBox* m_lenient;
    QCheckBox* m_entities;
    QCheckBox* m_onServer;
    QLineEdit* m_url;
    QCheckBox* m_keep;
    QLabel* m_trouble;
};

} // namespace espalier::gui
