from taktline.files.formats.message_json import message_to_json as message_to_json
