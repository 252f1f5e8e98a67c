#include "pqSGBEMStatusWidget.h"

#include <pqActiveObjects.h>
#include <pqApplicationCore.h>
#include <pqFileDialog.h>
#include <pqPipelineSource.h>
#include <pqServerManagerModel.h>
#include <pqUndoStack.h>
#include <vtkCallbackCommand.h>
#include <vtkNew.h>
#include <vtkPythonInterpreter.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>
#include <vtkSMTrace.h>

#include <QDebug>
#include <QEvent>
#include <QHBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QTimer>
#include <QVBoxLayout>
#include <utility>

namespace {

QString Paragraphs(vtkSMProxy* proxy, const char* property, const QString& start) {
  QString html;
  // Join the first items of an indented list into one line, to save height in the panel.
  constexpr int max_items = 12;
  QString text = QString::fromUtf8(vtkSMPropertyHelper(proxy, property).GetAsString());
  if (const int items = text.count("\n  "); items > max_items)
    text = text.section("\n  ", 0, max_items) + "\n  and " + QString::number(items - max_items) + " more.";
  for (const QString& line : text.replace(":\n  ", ": ").replace("\n  ", "; ").split('\n', Qt::SkipEmptyParts))
    html += "<div>" + start + line.toHtmlEscaped() + "</div>";
  return html;
}

/// Runs Python code and captures its error output, which ParaView discards outside its Python shell.
/// Returns the traceback if the code fails, and otherwise an empty string.
QString RunPython(const char* code) {
  vtkPythonInterpreter::Initialize();
  QString printed;
  const vtkNew<vtkCallbackCommand> collect;
  collect->SetClientData(&printed);
  collect->SetCallback([](vtkObject* /*caller*/, unsigned long /*event*/, void* all, void* text) {
    *static_cast<QString*>(all) += static_cast<const char*>(text);
  });
  const vtkNew<vtkPythonInterpreter> listener;
  listener->AddObserver(vtkCommand::ErrorEvent, collect);
  return vtkPythonInterpreter::RunSimpleString(code) == 0 ? QString() : printed;
}

}  // namespace

pqSGBEMStatusWidget::pqSGBEMStatusWidget(vtkSMProxy* proxy, QWidget* parent)
    : pqSGBEMWideWidget(proxy, parent),
      Source(pqApplicationCore::instance()->getServerManagerModel()->findItem<pqPipelineSource*>(proxy)),
      Preview(pqSGBEMPreview::of(proxy)),
      Text(new QLabel(this)),
      Buttons(new QWidget(this)) {
  this->Text->setWordWrap(true);
  this->Text->setTextFormat(Qt::RichText);
  this->Text->setTextInteractionFlags(Qt::TextSelectableByMouse);
  auto* row = new QHBoxLayout(this->Buttons);
  row->setContentsMargins(0, 0, 0, 0);
  const auto add = [&](const char* label, const char* tip, void (pqSGBEMStatusWidget::*action)()) {
    auto* button = new QPushButton(label, this->Buttons);
    button->setToolTip(tip);
    connect(button, &QPushButton::clicked, this, action);
    row->addWidget(button);
  };
  add("Show Results",
      "Makes a layout with the stress, the contact's status and tractions, and a force against its displacement.",
      &pqSGBEMStatusWidget::showResults);
  add("Save Report", "Writes the set-up, the forces, the highest stresses and the pictures to one HTML file.",
      &pqSGBEMStatusWidget::saveReport);
  this->Column->addWidget(this->Buttons);
  this->Column->addWidget(this->Text);
  // The connection is queued, because the pipeline update is still in progress when the signal is emitted.
  if (this->Source != nullptr)
    connect(this->Source, qOverload<pqPipelineSource*>(&pqPipelineSource::dataUpdated), this,
            &pqSGBEMStatusWidget::refresh, Qt::QueuedConnection);
  this->refresh();
}

void pqSGBEMStatusWidget::refresh() {
  vtkSMProxy* proxy = this->proxy();
  if (this->Source != nullptr && this->Source->modifiedState() != pqProxy::UNINITIALIZED)
    proxy->UpdatePropertyInformation();
  const QString summary = Paragraphs(proxy, "Summary", "");
  const QString messages = Paragraphs(proxy, "LastError", "<b style='color:#d02020'>Error:</b> ") +
                           Paragraphs(proxy, "LastWarnings", "<b style='color:#c07000'>Warning:</b> ");
  const QString text = messages + summary;
  const bool changed = std::exchange(this->Messages, messages) != messages || this->Text->text().isEmpty();
  if (changed && !text.isEmpty()) this->scrollTo(this, [this] { return this->rect(); });
  this->Text->setText(text);
  this->Text->setVisible(!text.isEmpty());
  this->Buttons->setVisible(this->Preview != nullptr && !summary.isEmpty());
  this->Stopped = this->Preview != nullptr && vtkSMPropertyHelper(proxy, "Stopped").GetAsInt() != 0;
  if (this->Stopped) Q_EMIT this->changeAvailable();  // enables Apply, which restarts the solve
}

void pqSGBEMStatusWidget::apply() {
  this->pqSGBEMWideWidget::apply();
  if (std::exchange(this->Stopped, false)) this->proxy()->InvokeCommand("SolveAgain");
}

/// ParaView disables the widgets of read-only properties, but this widget's button and selectable text must work.
void pqSGBEMStatusWidget::changeEvent(QEvent* event) {
  if (event->type() == QEvent::EnabledChange && !this->isEnabled())
    QTimer::singleShot(0, this, [this] { this->setEnabled(true); });
  this->pqSGBEMWideWidget::changeEvent(event);
}

void pqSGBEMStatusWidget::showEvent(QShowEvent* event) {
  this->setEnabled(true);
  if (this->Preview != nullptr) this->Preview->setPanelShown(true);
  this->pqSGBEMWideWidget::showEvent(event);
}

void pqSGBEMStatusWidget::hideEvent(QHideEvent* event) {
  if (this->Preview != nullptr) this->Preview->setPanelShown(false);
  this->pqSGBEMWideWidget::hideEvent(event);
}

void pqSGBEMStatusWidget::showResults() {
  pqActiveObjects::instance().setActiveSource(this->Source);
  { SM_SCOPED_TRACE(TraceText).arg("import sgbem"); }
  { SM_SCOPED_TRACE(CallFunction).arg("sgbem.show").arg(this->proxy()); }
  SM_SCOPED_TRACE(BlockTraceItems);
  // ParaView cannot safely redo the creation of views, so clear the undo history.
  CLEAR_UNDO_STACK();
  SCOPED_UNDO_EXCLUDE();
  const QString traceback =
      RunPython("import paraview.simple, sgbem; sgbem.show(paraview.simple.GetActiveSource(), size=None)");
  if (!traceback.isEmpty()) qCritical().noquote() << "Show Results failed:\n" << traceback;
}

void pqSGBEMStatusWidget::saveReport() {
  pqFileDialog dialog(nullptr, this, "Save Report", QString(), "Reports (*.html)");
  dialog.setFileMode(pqFileDialog::AnyFile);
  if (dialog.exec() != QDialog::Accepted) return;
  const QByteArray path = dialog.getSelectedFiles()[0].toUtf8();
  pqActiveObjects::instance().setActiveSource(this->Source);
  SM_SCOPED_TRACE(BlockTraceItems);
  SCOPED_UNDO_EXCLUDE();
  // The path is passed in hexadecimal, so that none of its characters can end Python's literal.
  const QByteArray code =
      "import paraview.simple, sgbem; sgbem.Result(paraview.simple.GetActiveSource())"
      ".report(bytes.fromhex('" +
      path.toHex() + "').decode())";
  if (const QString traceback = RunPython(code.constData()); !traceback.isEmpty())
    qCritical().noquote() << "The report was not saved:" << traceback.trimmed().section('\n', -1);
}
