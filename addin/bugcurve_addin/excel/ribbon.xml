<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="bugcurveTab" label="Bugcurve">
        <group id="bugcurveWeek" label="This week">
          <button id="bugcurveFromExport" label="From export…" size="large" imageMso="ImportTextFile"
                  onAction="BugcurveFromExport" supertip="Choose a file of defects or failures, and get a tracker for it."/>
          <button id="bugcurveUpdate" label="Update from export…" size="large" imageMso="RefreshAll"
                  onAction="BugcurveUpdate" supertip="Put a newer export into this tracker. The review that it replaces goes on History."/>
          <button id="bugcurveRecord" label="Record this review" size="large" imageMso="FileSave"
                  onAction="BugcurveRecord" supertip="Add this review to History and save the tracker. Do this before you paste a newer export. An update does it for you."/>
          <button id="bugcurveAccept" label="Accept this defect" size="large" imageMso="AcceptInvitation"
                  onAction="BugcurveAccept" supertip="Select a defect's row on Open defects. You are asked who accepts it and why, and it is entered on Accepted."/>
          <button id="bugcurveDecide" label="Record the decision…" size="large" imageMso="AcceptInvitation"
                  onAction="BugcurveDecide" supertip="Record what the meeting decided, with the figures that it was made on, and save the tracker."/>
          <button id="bugcurveSave" label="Save for sharing" size="large" imageMso="FileSave"
                  onAction="BugcurveSave" supertip="Save, with the results that readers without Bugcurve will see. AutoSave does not store those."/>
          <button id="bugcurveAudit" label="Audit this workbook" size="large" imageMso="FileDocumentInspect"
                  onAction="BugcurveAudit" supertip="Check that the results follow from the inputs, and open the report."/>
        </group>
        <group id="bugcurveNew" label="New workbook">
          <button id="bugcurve_tracker" label="Tracker" size="large" imageMso="FileNew" tag="empty tracker"
                  onAction="BugcurveOpen" supertip="An empty workbook. Is the release ready?"/>
          <button id="bugcurve_plan" label="Plan" size="large" imageMso="FileNew" tag="empty plan"
                  onAction="BugcurveOpen" supertip="An empty workbook. How many defects, and how much testing?"/>
          <button id="bugcurve_profile" label="Profile" size="large" imageMso="FileNew" tag="empty profile"
                  onAction="BugcurveOpen" supertip="An empty workbook. Where should testing go?"/>
          <button id="bugcurve_field" label="Field" size="large" imageMso="FileNew" tag="empty field"
                  onAction="BugcurveOpen" supertip="An empty workbook. Is it good enough, and what will customers see?"/>
          <menu id="bugcurveExamples" label="Examples" size="large" imageMso="FileOpen">
            <button id="bugcurve_tracker_example" label="Tracker" tag="tracker" onAction="BugcurveOpen"/>
            <button id="bugcurve_plan_example" label="Plan" tag="plan" onAction="BugcurveOpen"/>
            <button id="bugcurve_profile_example" label="Profile" tag="profile" onAction="BugcurveOpen"/>
            <button id="bugcurve_field_example" label="Field" tag="field" onAction="BugcurveOpen"/>
          </menu>
          <button id="bugcurvePlanFromTracker" label="Plan from this tracker" size="large" imageMso="FileNew"
                  onAction="BugcurvePlanFromTracker" supertip="Make a plan that has this tracker's release as its earlier release."/>
          <button id="bugcurveNextRelease" label="Start the next release" size="large" imageMso="FileNew"
                  onAction="BugcurveNextRelease" supertip="Make a tracker for the next release, with this one's criteria and lasting answers."/>
          <button id="bugcurveUpgrade" label="Upgrade this workbook" size="large" imageMso="FileSaveAs"
                  onAction="BugcurveUpgrade" supertip="Copy an older workbook's inputs into a new one, in today's format."/>
        </group>
        <group id="bugcurveFormulas" label="Formulas">
          <button id="bugcurveExplain" label="Explain error" size="large" imageMso="ErrorChecking"
                  onAction="BugcurveExplain" supertip="Say why the selected cell shows an error, and what to do."/>
          <button id="bugcurveReconnect" label="Reconnect" size="large" imageMso="Refresh"
                  onAction="BugcurveReconnect" supertip="Connect this workbook's formulas to Bugcurve on this computer, mend the Defects sheet if its cells were deleted, and calculate again."/>
        </group>
        <group id="bugcurveHelp" label="Help">
          <button id="bugcurveGuide" label="Help" size="large" imageMso="Help" tag="guide"
                  onAction="BugcurveOpen" supertip="Open the guide to every function."/>
          <button id="bugcurveSelfTest" label="Self-test" size="large" imageMso="AcceptInvitation" tag="self-test"
                  onAction="BugcurveOpen" supertip="Open a workbook that tries every function, and shows PASS or FAIL."/>
          <button id="bugcurveCheck" label="Check set-up" size="large" imageMso="ControlProperties"
                  onAction="BugcurveCheck" supertip="Find out why Bugcurve does not work, and what to do about it."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
