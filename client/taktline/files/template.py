from taktline.files.own.template import template_workbook as template_workbook
