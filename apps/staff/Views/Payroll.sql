-- @description What each department pays in a year.
CREATE VIEW dbo.Payroll
AS
SELECT d.Name AS Department, COUNT(e.Id) AS Headcount, SUM(e.Salary) AS Total
FROM dbo.Departments AS d
LEFT JOIN dbo.Employees AS e ON e.DepartmentId = d.Id
GROUP BY d.Name;
