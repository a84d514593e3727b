' What the buttons on the Bugcurve tab do.
Option Explicit
Option Private Module

Private Const NO_WORKBOOK As String = "Open the workbook first. If Excel offers Enable Editing, press that."

' The button's tag names the workbook.
Public Sub BugcurveOpen(ByVal control As Object)
    Converse "new_workbook", Array(control.Tag), "Bugcurve is making the workbook."
End Sub

Public Sub BugcurveFromExport(ByVal control As Object)
    Dim picked As Variant
    picked = Application.GetOpenFilename(Title:="Choose the export")
    If VarType(picked) = vbString Then Converse "from_export", Array(picked), "Bugcurve is reading the export."
End Sub

Public Sub BugcurveUpdate(ByVal control As Object)
    ChangeTracker "update", "Bugcurve is updating the tracker."
End Sub

Public Sub BugcurveRecord(ByVal control As Object)
    ChangeTracker "record", "Bugcurve is recording the review."
End Sub

Public Sub BugcurveDecide(ByVal control As Object)
    ChangeTracker "decide", "Bugcurve is recording the decision."
End Sub

' Copies the ID in the selected row of Open defects to the first free row of the accepted defects.
Public Sub BugcurveAccept(ByVal control As Object)
    Dim listed As Range, accepted As Range, id As String, who As String, why As String, at As Long
    On Error GoTo failed
    If IsTracker(ActiveWorkbook) Then
        Set listed = ActiveWorkbook.Names("out_open_defects").RefersToRange
        at = ActiveCell.Row - listed.Row + 1
        If ActiveCell.Worksheet.Name = listed.Worksheet.Name And at >= 1 And at <= listed.Rows.Count Then id = listed.Cells(at, 1).Value
    End If
    If id = "" Then
        Tell "Select the defect's row on a tracker's Open defects sheet first. The defect needs an ID.", vbInformation
        Exit Sub
    End If
    Set accepted = ActiveWorkbook.Names("in_accepted").RefersToRange
    For at = 1 To accepted.Rows.Count
        If IsEmpty(accepted.Cells(at, 1).Value) Or CStr(accepted.Cells(at, 1).Value) = id Then Exit For
    Next
    If at > accepted.Rows.Count Then
        Tell "The table of accepted defects is full. Clear a row that is no longer needed.", vbExclamation
        Exit Sub
    End If
    who = InputBox("Who accepts " & id & "?", DIALOG_TITLE)
    If who = "" Then Exit Sub
    why = InputBox("Why may the release go out with " & id & "?", DIALOG_TITLE)
    If why = "" Then Exit Sub
    ' With the format for text, nothing that was typed can become a formula.
    accepted.Cells(at, 1).NumberFormat = "@"
    accepted.Cells(at, 2).NumberFormat = "@"
    accepted.Cells(at, 4).NumberFormat = "@"
    accepted.Cells(at, 2).Value = who
    accepted.Cells(at, 3).Value = Date
    accepted.Cells(at, 4).Value = why
    accepted.Cells(at, 1).Value = id
    Exit Sub
failed:
    Tell Err.Description, vbExclamation
End Sub

' Excel locks an open file, so the tracker is saved, closed, changed and opened again. Python cannot reach
' a file on OneDrive or SharePoint, so there it changes a copy, which opens beside the tracker.
Private Sub ChangeTracker(ByVal task As String, ByVal activity As String)
    Dim book As Workbook, picked As Variant, path As String, inPlace As Boolean
    On Error GoTo failed
    Set book = ActiveWorkbook
    If Not IsTracker(book) Then
        Tell "Switch to last week's tracker first. To make a first one, press From export.", vbInformation
        Exit Sub
    End If
    inPlace = book.Path <> "" And InStr(book.Path, "://") = 0 And Not book.ReadOnly
    picked = ""
    If task = "update" Then
        picked = Application.GetOpenFilename(Title:="Choose the new export." & IIf(inPlace, " The tracker will be saved.", ""))
        If VarType(picked) <> vbString Then Exit Sub
    End If
    If inPlace Then
        path = book.FullName
        SaveWithResults book
        book.Close
        Converse "change_in_place", Array(task, path, picked), activity
        Workbooks.Open path
    Else
        AllowStart
        path = AskPython("scratch_path", Array(book.Name))
        book.SaveCopyAs path
        Converse "change_copy", Array(task, path, picked), activity
    End If
    Exit Sub
failed:
    Tell Err.Description, vbExclamation
End Sub

Public Sub BugcurvePlanFromTracker(ByVal control As Object)
    FromCopy "plan_from", "Bugcurve is making the plan."
End Sub

Public Sub BugcurveUpgrade(ByVal control As Object)
    FromCopy "upgrade", "Bugcurve is upgrading the workbook."
End Sub

Public Sub BugcurveNextRelease(ByVal control As Object)
    FromCopy "next_release", "Bugcurve is making the next release's tracker."
End Sub

' Python reads a copy of what is open, so the old workbook stays as it is.
Private Sub FromCopy(ByVal procedure As String, ByVal activity As String)
    Dim path As String
    On Error GoTo failed
    If ActiveWorkbook Is Nothing Then
        Tell NO_WORKBOOK, vbInformation
        Exit Sub
    End If
    AllowStart
    path = AskPython("scratch_path", Array(ActiveWorkbook.Name))
    ActiveWorkbook.SaveCopyAs path
    Converse procedure, Array(path), activity
    Exit Sub
failed:
    Tell Err.Description, vbExclamation
End Sub

Public Sub BugcurveSave(ByVal control As Object)
    On Error GoTo failed
    If ActiveWorkbook Is Nothing Then
        Tell NO_WORKBOOK, vbInformation
    ElseIf ActiveWorkbook.Path = "" Then
        Tell "Give the workbook a name first, with File > Save As. That stores its results too.", vbInformation
    Else
        SaveWithResults ActiveWorkbook
        Remind ActiveWorkbook
    End If
    Exit Sub
failed:
    Tell Err.Description, vbExclamation
End Sub

Public Sub BugcurveAudit(ByVal control As Object)
    Dim book As Workbook, path As String
    On Error GoTo failed
    If ActiveWorkbook Is Nothing Then
        Tell NO_WORKBOOK, vbInformation
        Exit Sub
    End If
    Set book = ActiveWorkbook
    AllowStart
    If Not ReadyForAudit(book) Then Exit Sub
    path = book.FullName
    ' Python can read neither a workbook that was never saved, nor one on OneDrive or SharePoint.
    If book.Path = "" Or InStr(path, "://") > 0 Then
        path = AskPython("scratch_path", Array(book.Name))
        book.SaveCopyAs path
    End If
    Converse "audit", Array(path, book.FullName), "Bugcurve is auditing the workbook."
    Exit Sub
failed:
    Tell Err.Description, vbExclamation
End Sub

' Saving refreshes Saved, which would wipe out what an auditor is looking for. So it is the user's choice.
Private Function ReadyForAudit(ByVal book As Workbook) As Boolean
    Dim choice As Long
    If book.Path = "" Then
        RefreshSaved book
    ElseIf Not book.Saved Or (AutoSaves(book) And SavedIsOld(book)) Then
        choice = Tell("The audit checks the workbook as it is saved. Save your changes and their results first?" & _
            vbLf & vbLf & "Choose No to check a file just as someone sent it.", vbQuestion + vbYesNoCancel)
        If choice = vbYes Then SaveWithResults book
    End If
    ReadyForAudit = (choice <> vbCancel)
End Function

' Takes the steps that buttons.py gives, to the end or until the user gives up.
Private Sub Converse(ByVal procedure As String, ByVal arguments As Variant, ByVal activity As String)
    Dim task As Variant, reply As String
    On Error GoTo failed
    AllowStart
    ShowStatus activity
    task = AskPython(procedure, arguments)
    Do While task(0) = "ask"
        If task(2) <> "" Then Tell task(2), vbQuestion
        reply = InputBox(task(1), DIALOG_TITLE)
        If reply = "" Then Exit Do
        task = AskPython("reply", Array(reply))
    Loop
    ' Added, not opened: the user gets an unsaved copy, and chooses where it goes.
    If task(0) = "open" Then
        ReconnectOnOpening Workbooks.Add(task(1))
        If task(2) <> "" Then Tell task(2), vbInformation
    End If
    If task(0) = "tell" Then Tell task(1), vbInformation
    If task(0) = "refuse" Then Tell task(1), vbExclamation
    Finish
    Exit Sub
failed:
    Tell Err.Description, vbExclamation
    Finish
End Sub

Private Sub Finish()
    On Error Resume Next
    AskPython "finish", Array()
    ShowStatus ""
End Sub

Public Sub BugcurveExplain(ByVal control As Object)
    If TypeName(Selection) <> "Range" Then
        Tell "Select the cell that shows the error.", vbInformation
        Exit Sub
    End If
    On Error GoTo failed
    Tell Explanation(ActiveCell), vbInformation
    Exit Sub
failed:
    Tell Err.Description, vbExclamation
End Sub

' Calculates the cell again, and asks Python which calls it refused meanwhile.
Public Function Explanation(ByVal cell As Object) As String
    If Spills(cell) Then
        Set cell = cell.SpillParent
    ElseIf cell.HasArray Then
        Set cell = cell.CurrentArray
    End If
    If Not CallsBugcurve(cell.Cells(1, 1).Formula) Then
        Explanation = "This cell calls no Bugcurve function. If it shows an error, Formulas > Error Checking > " & _
            "Trace Error leads to the cell that it comes from."
        Exit Function
    End If
    AskPython "take_reasons", Array()
    cell.Calculate
    Explanation = AskPython("take_reasons", Array())
    If Explanation = "" Then
        Explanation = "No Bugcurve function in this cell refused its inputs." & vbLf & vbLf & _
            "#N/A inside a table means that the quantity does not exist, or that the table ends before this cell." & vbLf & _
            "#SPILL! means that other cells are in the way of the table." & vbLf & _
            "#NAME? means that a name is misspelt, or that the workbook needs Reconnect."
    End If
End Function

Public Sub BugcurveReconnect(ByVal control As Object)
    Dim version As String, failures As Long
    On Error GoTo failed
    ThisWorkbook.Listen
    Application.EnableEvents = True
    version = PythonVersion()
    If Not ActiveWorkbook Is Nothing Then
        MendDefectsNames ActiveWorkbook
        failures = Reconnect(ActiveWorkbook, True)
        CalculateAfresh
    End If
    If failures = 0 Then
        Tell "Bugcurve " & version & " is running, and the workbook has been calculated again.", vbInformation
    Else
        Tell "Formulas that could not be reconnected: " & failures & ". Unprotect their sheets and try again.", vbExclamation
    End If
    Exit Sub
failed:
    Tell Err.Description, vbExclamation
End Sub

' All but the last check are made here in VBA, so that they work when Python does not start.
Public Sub BugcurveCheck(ByVal control As Object)
    Dim problems As String, version As String
    If IsManual() Then AddProblem problems, "Calculation is manual. Choose Formulas > Calculation Options > Automatic."
    If Not Application.EnableEvents Then AddProblem problems, "A macro has left Excel's events off. Press Reconnect."
    On Error GoTo failed
    version = PythonVersion()
    If AnyUnanswered() Then AddProblem problems, "Python runs, but some formulas got no answer earlier. Press Reconnect."
    AddProblem problems, AskPython("setup_problems", Array())
    GoTo done
failed:
    AddProblem problems, Err.Description
done:
    If problems = "" Then
        Tell "Bugcurve " & version & " is running, and no problem was found.", vbInformation
    Else
        Tell problems, vbExclamation
    End If
End Sub

Private Sub AddProblem(ByRef problems As String, ByVal problem As String)
    If problems <> "" And problem <> "" Then problems = problems & vbLf & vbLf
    problems = problems & problem
End Sub
