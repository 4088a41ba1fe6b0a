"""The documents that the built-in rules cite. `docs/methods.md` says how far each has been confirmed."""

from silcheck.plugin import Document

IEC_61508_1 = Document("IEC 61508-1")
IEC_61508_2 = Document("IEC 61508-2")
IEC_61508_6 = Document("IEC 61508-6")
IEC_61511_1 = Document("IEC 61511-1")
NIOSH = Document("NIOSH IC 9480")
CCF = Document("GL-SAFETY-CCF-001")
SPURIOUS = Document("Lundteigen, Spurious activation")
OVERVIEW = Document("An Overview of the Safety Requirement Specification Process in IEC 61508")
SILSAFE = Document("exida, SILSafe Data")
MANUAL = Document("silcheck's own choice, in its manual:")
