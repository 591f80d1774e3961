from taktline.files.detection.roles import ROLES as ROLES
